/** How long another sensor must run, by its own stamps, while the followed one gives nothing usable. */
export const SWITCH_AFTER_S = 3;

/** Picks the one sensor whose scans are followed, since scans are matched to those before them. */
export class OneSensor {
  followed?: string;
  /** The first stamp of each other sensor since the last usable scan. */
  private readonly waitingSinceS = new Map<string, number>();

  admits(sensor: string, stampS: number): boolean {
    this.followed ??= sensor;
    if (sensor === this.followed) return true;
    const sinceS = Math.min(this.waitingSinceS.get(sensor) ?? stampS, stampS);
    this.waitingSinceS.set(sensor, sinceS);
    if (stampS - sinceS < SWITCH_AFTER_S) return false;
    this.followed = sensor;
    this.noteUsable();
    return true;
  }

  /** A sensor whose scans are all dropped counts as silent. */
  noteUsable(): void {
    this.waitingSinceS.clear();
  }
}
