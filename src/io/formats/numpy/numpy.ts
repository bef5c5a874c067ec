import type { CloudFormat } from "../cloud.js";

/** One array, as `numpy.save` writes it. */
export const NPY: CloudFormat = {
  recognises: (head) => head.startsWith("\x93NUMPY"),
  read: async (source) => (await import("./array.js")).readNpy(source),
};

const ZIP_NAME_AT = 30;

/** A zip archive of arrays, as `numpy.savez` writes it. It is told from other archives by its first member's name. */
export const NPZ: CloudFormat = {
  recognises: (head) =>
    head.startsWith("PK\x03\x04") &&
    head.slice(ZIP_NAME_AT, ZIP_NAME_AT + head.charCodeAt(26) + 256 * head.charCodeAt(27)).endsWith(".npy"),
  read: async (source) => (await import("./archive.js")).readNpz(source),
};
