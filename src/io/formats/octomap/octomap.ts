import type { CloudFormat } from "../cloud.js";

/** OctoMap's `.bt` and `.ot` files, as the centres of their occupied voxels. */
export const OCTOMAP: CloudFormat = {
  recognises: (head) => /^# Octomap OcTree (binary )?file/.test(head),
  read: async (source) => (await import("./voxels.js")).readOctomap(source),
};
