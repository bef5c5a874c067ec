import type { LocateResult } from "../certificate/result.js";
import type { Seen } from "./moment.js";
import type { Place } from "./place.js";

export class Trial {
  heldM = 0;
  heldS = 0;
  scans = 0;
  rows: unknown[] = [];
  constructor(public result: LocateResult) {}
  renew(next: Trial): void {
    this.result = next.result;
  }
  goesOn(moment: Seen, place: Place): boolean {
    this.heldM += moment.progressM;
    this.heldS += moment.elapsedS;
    this.scans++;
    return !place.isAdrift;
  }
  isPassed(needs: "none" | "usual" | "most"): boolean {
    if (needs === "none") return this.scans >= 2;
    if (needs === "most") return this.heldM > 10;
    return this.heldM > 1.5 || (this.heldS > 0.5 && this.heldM < 0.1);
  }
  get wantsProof(): boolean {
    return false;
  }
}
