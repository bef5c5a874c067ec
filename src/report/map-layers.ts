import type { Localizer } from "../core/engine/localizer.js";
import { openMap } from "../core/engine/open-map.js";
import { CellIndex } from "../core/geometry/cell-index.js";
import { medianRadiusM } from "../core/geometry/voxels.js";
import { type Pose, transformPoints } from "../core/geometry/pose.js";
import { pickPoints, quantile, spreadIndices, thinPoints } from "../core/geometry/statistics.js";
import { pointAt, type Points } from "../core/geometry/vector.js";
import type { MapLayer } from "./data.js";
import { packPoints } from "./packed-points.js";

const MAX_READ_POINTS = 4_000_000;
const MAX_NEAR_POINTS = 280_000;
const MAX_FAR_POINTS = 140_000;
const MARKS_PER_POSE = 128;
const STEPS_PER_SPACING = 8;

/** A scan at its poses. A search's result is one. */
export interface PlacedSample {
  readonly sample: Points;
  readonly mapFromScan: Pose;
  readonly alternatives: readonly { readonly mapFromScan: Pose }[];
}

/** Tells whether a point of the map is in or next to a column that a scan reaches at one of its poses. */
function nearnessTo(results: readonly PlacedSample[], spacingM: number): (x: number, y: number) => boolean {
  if (results.length === 0) return () => false;
  const radiiM = Float64Array.from(results, ({ sample }) => medianRadiusM(sample));
  const sideM = Math.max(quantile(radiiM, 0.5), 16 * spacingM);
  const cell = (metres: number): number => Math.floor(metres / sideM) | 0;
  const columns = new CellIndex(1024);
  for (const result of results) {
    for (const { mapFromScan } of [result, ...result.alternatives]) {
      const marks = transformPoints(mapFromScan, thinPoints(result.sample, MARKS_PER_POSE));
      for (let i = 0; i < marks.length; i += 3) {
        for (const dx of [-1, 0, 1])
          for (const dy of [-1, 0, 1]) columns.add(cell(marks[i]) + dx, cell(marks[i + 1]) + dy, 0);
      }
    }
  }
  return (x, y) => columns.find(cell(x), cell(y), 0) >= 0;
}

/** The map within a budget of points. A large one is kept dense around the scans and thin elsewhere. */
export function mapLayers(localizer: Localizer, results: readonly PlacedSample[]): MapLayer[] {
  const { pointCount, spacingM } = localizer.map;
  const points = localizer.mapPoints(MAX_READ_POINTS);
  const readCount = points.length / 3;
  const isNear = readCount > MAX_NEAR_POINTS ? nearnessTo(results, spacingM) : () => true;
  const near: number[] = [];
  const far: number[] = [];
  for (let i = 0; i < readCount; i++) (isNear(points[3 * i], points[3 * i + 1]) ? near : far).push(i);

  const layer = (indices: readonly number[], maxCount: number): MapLayer[] => {
    if (indices.length === 0) return [];
    const kept = spreadIndices(indices.length, maxCount).map((i) => indices[i]);
    const thinning = (pointCount / readCount) * (indices.length / kept.length);
    const packed = packPoints(pickPoints(points, kept), spacingM / STEPS_PER_SPACING);
    return [{ points: packed, spacingM: spacingM * Math.sqrt(thinning) }];
  };
  return [...layer(near, MAX_NEAR_POINTS), ...layer(far, MAX_FAR_POINTS)];
}

/** Opens a map in metres for as long as a report needs it. */
export async function withMapForDisplay<T>(map: Points, use: (localizer: Localizer) => T): Promise<T> {
  // Only points and distances are asked of it, so the coarsest tables will do.
  const localizer = await openMap(map, { cutoffM: 10 * medianRadiusM(map) || 1, singleUse: true });
  try {
    return use(localizer);
  } finally {
    await localizer.close();
  }
}

/** A camera sees only ahead, along its z axis, and its y axis points down. */
export function isFromCamera(points: Points): boolean {
  const seen = Array.from({ length: points.length / 3 }, (_, i) => pointAt(points, i));
  return seen.every(([x, y, z]) => Math.hypot(x, y) <= 2 * z) && seen.some(([x, y]) => x < 0 && y < 0);
}
