import type { Random } from "../../core/geometry/random.js";
import { norm, pointAt, scale } from "../../core/geometry/vector.js";

export interface Specks {
  readonly minRangeM: number;
  /** Over this distance specks become rarer by a factor of e, since a drop's echo fades quickly. */
  readonly falloffM: number;
}

export const SPECKS: Specks = { minRangeM: 0.3, falloffM: 2 };

/** A copy of any sensor's scan in rain or dust: each return has the chance `share` to end early, along its own ray. */
export function withSpecks<Scan extends { readonly points: Float32Array; readonly rangesM?: Float32Array }>(
  scan: Scan,
  share: number,
  random: Random,
  options: Partial<Specks> = {},
): Scan {
  const { minRangeM, falloffM } = { ...SPECKS, ...options };
  const [points, rangesM] = [scan.points.slice(), scan.rangesM?.slice()];
  for (let ray = 0; ray < points.length / 3; ray++) {
    const point = pointAt(points, ray);
    const surfaceM = norm(point);
    if (!(surfaceM > minRangeM) || random() >= share) continue;
    // An exponential distribution, cut off at the surface.
    const speckM = minRangeM - falloffM * Math.log1p(random() * Math.expm1((minRangeM - surfaceM) / falloffM));
    points.set(scale(point, speckM / surfaceM), 3 * ray);
    if (rangesM) rangesM[ray] = speckM;
  }
  return { ...scan, points, ...(rangesM && { rangesM }) };
}
