/** What a sensor saw from one place. Points are relative to that place, with the scan's axes. */
export interface Sight {
  /** Whether a sensor there can have seen these points. Only then is the space before them known to be empty. */
  readonly isView: boolean;
  /** A lone return that hangs in front of a surface: rain, dust, or a pixel between two depths. */
  isSpeck(x: number, y: number, z: number): boolean;
  /** The distance from a spot on one of the rays to anything that was not seen to be empty, or `mostM` if that is less. */
  clearanceM(x: number, y: number, z: number, mostM: number): number;
}

/** The half lines that bound what was seen: each starts at a return, or at the sensor where nothing came back. */
export class Shadows {
  /** A unit vector and a range for each. */
  private readonly lines: Float64Array;
  private end = 0;

  /** Each stands for the directions within `halfAngleRad` of it. */
  constructor(
    room: number,
    private readonly halfAngleRad: number,
  ) {
    this.lines = new Float64Array(4 * room);
  }

  add(x: number, y: number, z: number, rangeM: number): void {
    const { lines } = this;
    const perLength = 1 / Math.sqrt(x * x + y * y + z * z);
    lines[this.end++] = x * perLength;
    lines[this.end++] = y * perLength;
    lines[this.end++] = z * perLength;
    lines[this.end++] = rangeM;
  }

  get count(): number {
    return this.end / 4;
  }

  /** Heeds the shadows from `first` up to `last`, or all. */
  clearanceM(x: number, y: number, z: number, mostM: number, first = 0, last = this.count): number {
    const { lines } = this;
    const squared = x * x + y * y + z * z;
    const widthM = this.halfAngleRad * Math.sqrt(squared);
    let least = (mostM + widthM) ** 2;
    for (let at = 4 * first, end = 4 * last; at < end; at += 4) {
      const alongM = x * lines[at] + y * lines[at + 1] + z * lines[at + 2];
      const across = squared - alongM * alongM;
      if (across >= least) continue;
      const shortM = Math.max(0, lines[at + 3] - alongM);
      least = Math.min(least, across + shortM * shortM);
    }
    return Math.max(0, Math.sqrt(Math.max(0, least)) - widthM);
  }
}
