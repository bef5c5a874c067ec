import type { CloudFormat } from "../cloud.js";

/** ASTM E2807, the exchange format of terrestrial scanners. */
export const E57: CloudFormat = {
  recognises: (head) => head.startsWith("ASTM-E57"),
  read: async (source) => (await import("./scans.js")).readE57(source),
};
