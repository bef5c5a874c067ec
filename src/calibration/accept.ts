import { oneOf } from "../core/settings/value-kinds.js";

/** `unique` needs the proof. `fits` also takes a transform that passed every check and lacks only that. */
export type Accept = "unique" | "fits";

export const ACCEPT = oneOf<Accept>("unique", "fits");

export const DEFAULT_ACCEPT = {
  /** A program gets the whole result, and can weigh a refusal itself. */
  library: "unique",
  /** The command and the node save a file, which names its verdict, and partial overlap often cannot be proved. */
  saving: "fits",
} as const satisfies Record<string, Accept>;
