// The typical distance between a map's neighbouring points, and the `auto` lengths that follow from it.
import { quantile, spreadIndices } from "../geometry/statistics.js";
import { distance, pointAt, subtract, type Vec3 } from "../geometry/vector.js";
import type { Kernel } from "../wasm/kernel.js";

const PROBES = 1024;
/** A map of a few corner points has no spacing to speak of, so it is treated as if it had this many across. */
const MIN_SPACINGS_ACROSS = 128;
/** Cells with fewer of the surveyed points hold strays, or the thin fringe of what was seen. */
const CELLS = { across: 48, surveyedPoints: 1 << 16, leastPoints: 4 };
/** A map is uneven when even the denser quarter of its cells is this much thinner than most of its points. */
const UNEVEN = { share: 0.25, ratio: 1.6 };

/** One point of each cell that has several, so that the place of a long stop counts as any other. */
function onePerCell(points: Float64Array, sideM: number): number[] {
  const cells = new Map<string, number[]>();
  for (const id of spreadIndices(points.length / 3, CELLS.surveyedPoints)) {
    const along = (axis: number): number => Math.floor((points[3 * id + axis] - points[axis]) / sideM);
    const key = `${along(0)} ${along(1)} ${along(2)}`;
    if (!cells.get(key)?.push(id)) cells.set(key, [id]);
  }
  return [...cells.values()].filter(({ length }) => length >= CELLS.leastPoints).map((ids) => ids[ids.length >> 1]);
}

/** The median distance to the neighbour that is one grid step away on a surface, or on a line of a flat map. */
export function measureSpacingM(
  kernel: Kernel,
  points: Float64Array,
  origin: Vec3,
  isFlat: boolean,
  sizeM: number,
): number {
  const rank = isFlat ? 2 : 4;
  const limitM = sizeM / MIN_SPACINGS_ACROSS;
  const spacingAt = (id: number): number => {
    const point = pointAt(points, id);
    const [x, y, z] = subtract(point, origin);
    for (let radiusM = limitM / 4096; radiusM <= limitM; radiusM *= 2) {
      const found = kernel.gather(x, y, z, radiusM);
      const apart = Float64Array.from({ length: found }, (_, i) =>
        distance(point, pointAt(points, kernel.gatheredId(i))),
      );
      // Copies of a point count once.
      const distinct = apart.sort().filter((metres, i) => metres > 0 && (i < rank || metres > apart[i - rank]));
      if (distinct.length >= rank) return distinct[rank - 1];
    }
    return limitM;
  };
  const byPointM = quantile(Float64Array.from(spreadIndices(points.length / 3, PROBES), spacingAt), 0.5);
  const ids = onePerCell(points, sizeM / CELLS.across);
  const byCellM = quantile(
    Float64Array.from(spreadIndices(ids.length, PROBES), (i) => spacingAt(ids[i])),
    UNEVEN.share,
  );
  return byCellM > UNEVEN.ratio * byPointM ? byCellM : byPointM;
}

/** In spacings. What a dense map's noise needs would blur the cars and poles of a thin one, whose noise is within its spacing. */
export interface Length {
  readonly dense: number;
  readonly mostM: number;
  readonly thin: number;
}

export function lengthM({ dense, mostM, thin }: Length, spacingM: number): number {
  return Math.min(dense * spacingM, Math.max(mostM, thin * spacingM));
}
