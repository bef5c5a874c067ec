import { getPriority, setPriority } from "node:os";

const NICENESS = 8;
const LEAST_PRIORITY = 19;

/** A search fills every core, and must not hold up the thread that asked for it. Only Linux sets this per thread. */
export function yieldPriority(): void {
  if (process.platform !== "linux") return;
  try {
    setPriority(Math.min(LEAST_PRIORITY, getPriority() + NICENESS));
  } catch {
    // A sandbox may forbid it, and the search is the same without.
  }
}
