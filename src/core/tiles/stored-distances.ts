// Exact distances to a map whose points are in a store. It reads only the chunks in reach, and keeps the last few.
import KDBush from "kdbush";
import { distanceToBox } from "./box.js";
import type { Chunk, PointStore } from "./point-store.js";

const KEPT_CHUNKS = 16;

interface Indexed {
  readonly points: Float64Array;
  readonly plan: KDBush;
}

/** Looks in circles that widen from `firstM`, since most points are far nearer than `limitM`. */
function nearestIn({ points, plan }: Indexed, spot: Float64Array, firstM: number, limitM: number): number {
  const [x, y, z] = spot;
  let leastM = limitM;
  for (let radiusM = firstM; ; radiusM *= 2) {
    for (const id of plan.within(x, y, Math.min(radiusM, leastM))) {
      const squared = (points[3 * id] - x) ** 2 + (points[3 * id + 1] - y) ** 2 + (points[3 * id + 2] - z) ** 2;
      leastM = Math.min(leastM, Math.sqrt(squared));
    }
    if (!(leastM > radiusM)) return leastM;
  }
}

export class StoredDistances {
  private readonly kept = new Map<Chunk, Indexed>();

  constructor(
    private readonly store: PointStore,
    private readonly spacingM: number,
  ) {}

  /** For points in the map's frame, capped at `reachM`. One that is not finite gets NaN. */
  of(placed: Float64Array, reachM: number): Float64Array {
    const distancesM = new Float64Array(placed.length / 3).map((_, i) =>
      Number.isFinite(placed[3 * i] + placed[3 * i + 1] + placed[3 * i + 2]) ? reachM : NaN,
    );
    const first = 3 * distancesM.findIndex((metres) => !Number.isNaN(metres));
    if (first < 0) return distancesM;
    // The nearest chunks go first, so that a long reach has shrunk before it meets the rest.
    const awayM = ({ box }: Chunk): number => distanceToBox(box, placed[first], placed[first + 1]);
    const spreadM = distancesM.reduce(
      (most, _, i) =>
        Math.max(most, Math.hypot(placed[3 * i] - placed[first], placed[3 * i + 1] - placed[first + 1]) || 0),
      0,
    );
    const chunks = this.store.chunks.filter((chunk) => awayM(chunk) <= spreadM + reachM);
    for (const chunk of chunks.sort((a, b) => awayM(a) - awayM(b))) {
      let indexed: Indexed | undefined;
      for (let i = 0; i < distancesM.length; i++) {
        const apartM = distanceToBox(chunk.box, placed[3 * i], placed[3 * i + 1]);
        if (!(apartM < distancesM[i])) continue;
        indexed ??= this.indexOf(chunk);
        distancesM[i] = nearestIn(indexed, placed.subarray(3 * i, 3 * i + 3), apartM + this.spacingM, distancesM[i]);
      }
    }
    return distancesM;
  }

  private indexOf(chunk: Chunk): Indexed {
    let indexed = this.kept.get(chunk);
    if (!indexed) {
      const [points, plan] = [this.store.read(chunk).slice(), new KDBush(chunk.count)];
      for (let at = 0; at < points.length; at += 3) plan.add(points[at], points[at + 1]);
      indexed = { points, plan: plan.finish() };
    }
    this.kept.delete(chunk);
    this.kept.set(chunk, indexed);
    if (this.kept.size > KEPT_CHUNKS) this.kept.delete([...this.kept.keys()][0]);
    return indexed;
  }
}
