// The two sensors' clouds of each capture, described once for guessing, fitting and checking.
import { patchSideFor, surfaceOf } from "./features/guesses.js";
import { distinctiveness, type SurfacePair } from "./features/matches.js";
import type { Surface } from "./features/surface.js";
import { pickPoints, quantile, thinPoints } from "../core/geometry/statistics.js";
import { norm, pointAt, type Points } from "../core/geometry/vector.js";
import type { RangeImage } from "../core/scan/range-image.js";
import { freeSpaceOf } from "./seen-space.js";

/** Usable points in metres, each cloud in its sensor's frame. */
export interface CloudPair {
  readonly parent: Points;
  readonly child: Points;
}

/** How many times the patches' side is halved. */
export type Detail = 0 | 1 | 2;

/** A sensor that sees far is cut off at this many times the other's reach, or its patches would be too large for both. */
const FARTHEST_IN_REACHES = 2;

export class View {
  readonly coarse: Surface;
  /** Of the coarse patches. */
  readonly weights: Float64Array;
  readonly freeSpace: RangeImage | undefined;
  private readonly surfaces: Surface[];

  constructor(
    readonly points: Points,
    sideM: number,
    usesFreeSpace: boolean,
  ) {
    this.coarse = surfaceOf(points, sideM);
    this.surfaces = [this.coarse];
    this.weights = distinctiveness(this.coarse);
    this.freeSpace = usesFreeSpace ? freeSpaceOf(points) : undefined;
  }

  surface(detail: Detail): Surface {
    return (this.surfaces[detail] ??= surfaceOf(this.points, this.coarse.sideM / 2 ** detail));
  }
}

export interface ViewPair {
  readonly parent: View;
  readonly child: View;
}

export function surfacePair({ parent, child }: ViewPair, detail: Detail): SurfacePair {
  return {
    map: parent.surface(detail),
    scan: child.surface(detail),
    isOneSided: !!parent.freeSpace && !!child.freeSpace,
  };
}

export const reversed = ({ parent, child }: ViewPair): ViewPair => ({ parent: child, child: parent });

function reachM(points: Points): number {
  const survey = thinPoints(points, 512);
  return quantile(
    Float64Array.from({ length: survey.length / 3 }, (_, i) => norm(pointAt(survey, i))),
    0.95,
  );
}

function within(points: Points, rangeM: number): Points {
  const near = new Int32Array(points.length / 3);
  let count = 0;
  for (let at = 0; at < points.length; at += 3) {
    if (points[at] ** 2 + points[at + 1] ** 2 + points[at + 2] ** 2 <= rangeM * rangeM) near[count++] = at / 3;
  }
  return count === near.length || count < near.length / 10 ? points : pickPoints(points, near.subarray(0, count));
}

/** All views have patches of one side. */
export function describeViews(pairs: readonly CloudPair[], usesFreeSpace: boolean): ViewPair[] {
  const cropped = pairs.map(({ parent, child }) => {
    const rangeM = FARTHEST_IN_REACHES * Math.min(reachM(parent), reachM(child));
    return [within(parent, rangeM), within(child, rangeM)];
  });
  const sideM = Math.max(...cropped.map(([parent, child]) => patchSideFor(parent, child)));
  return cropped.map(([parent, child]) => ({
    parent: new View(parent, sideM, usesFreeSpace),
    child: new View(child, sideM, usesFreeSpace),
  }));
}
