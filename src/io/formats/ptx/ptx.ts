import type { CloudFormat } from "../cloud.js";
import { findStart } from "./start.js";

/** Leica's text format for the gridded scans of a terrestrial scanner. */
export const PTX: CloudFormat = {
  recognises: (head, name) => findStart(head, name) !== undefined,
  read: async (source, name) => (await import("./scans.js")).readPtx(source, name),
};
