import { JUMP_NS, NS_PER_S } from "./stamp.js";

/** Passes over one topic's messages, by the recorder's time, from its second second until a landing or a jump back. */
export class Leap {
  private firstNs?: bigint;
  private lastNs = 0n;
  private hasLanded = false;

  /** The landing is not asked for until a message has been kept. */
  constructor(private readonly landingNs: () => bigint) {}

  /** Whether all that was recorded between two times may be left unread. */
  skips(fromNs: bigint, toNs: bigint): boolean {
    if (this.hasLanded || this.firstNs === undefined || fromNs < this.firstNs + NS_PER_S) return false;
    if (fromNs < this.lastNs - JUMP_NS || toNs >= this.landingNs()) return false;
    this.lastNs = toNs;
    return true;
  }

  keeps(logTimeNs: bigint): boolean {
    if (this.skips(logTimeNs, logTimeNs)) return false;
    this.firstNs ??= logTimeNs;
    this.hasLanded ||= logTimeNs >= this.firstNs + NS_PER_S || logTimeNs < this.lastNs - JUMP_NS;
    this.lastNs = logTimeNs;
    return true;
  }
}
