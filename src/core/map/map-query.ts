import type { Pose } from "../geometry/pose.js";
import type { Points } from "../geometry/vector.js";
import type { Heap } from "../wasm/heap.js";
import type { Kernel } from "../wasm/kernel.js";
import { LEAF_BYTES, LEAF_POINTS } from "../wasm/layout.js";
import { exactPointsOf, type IndexedMap, solidOf } from "./prepared-map.js";

/** More than float32 can change a distance, as a share of the coordinates and the distance itself. */
const FLOAT32_SLACK = 2 ** -20;

/** Distances to the map, from its tree, for positions in the local frame. */
export class MapQuery {
  /** The map's points as loaded, in the tree's order. */
  readonly points: Float64Array;
  private readonly solidLeaves: number;

  constructor(
    private readonly heap: Heap,
    private readonly kernel: Kernel,
    readonly map: IndexedMap,
  ) {
    this.points = exactPointsOf(heap, map);
    this.solidLeaves = solidOf(map).leaves;
    kernel.useTree();
  }

  /** Never above the true distance. */
  distanceFloor(x: number, y: number, z: number): number {
    this.kernel.nearest(x, y, z, Infinity, -1);
    const rough = Math.sqrt(this.kernel.lastNearestSquared());
    return rough - FLOAT32_SLACK * (Math.abs(x) + Math.abs(y) + Math.abs(z) + rough);
  }

  /** In float64, capped at `reachM`. The tree names the candidates and the points as loaded decide between them. */
  exactDistance(x: number, y: number, z: number, reachM: number, leaves = this.map.leaves): number {
    const { kernel, points } = this;
    const { origin } = this.map;
    const widened = (metres: number): number =>
      metres + 2 * FLOAT32_SLACK * (Math.abs(x) + Math.abs(y) + Math.abs(z) + metres);
    if (kernel.nearest(x, y, z, widened(reachM) ** 2, -1) < 0) return reachM;
    const found = kernel.gather(x, y, z, widened(Math.sqrt(kernel.lastNearestSquared())));
    let squared = Infinity;
    // Only thousands of ties overflow the list, and then every point is a candidate.
    for (let i = 0; i < (found < 0 ? points.length / 3 : found); i++) {
      if (
        found < 0 &&
        this.heap.f32[(leaves + Math.floor(i / LEAF_POINTS) * LEAF_BYTES) / 4 + (i % LEAF_POINTS)] === Infinity
      )
        continue;
      const at = 3 * (found < 0 ? i : kernel.gatheredId(i));
      const dx = points[at] - origin[0] - x;
      const dy = points[at + 1] - origin[1] - y;
      const dz = points[at + 2] - origin[2] - z;
      squared = Math.min(squared, dx * dx + dy * dy + dz * dz);
    }
    return Math.min(reachM, Math.sqrt(squared));
  }

  /** As `exactDistance`, but a grid's filled cells count too, and a cloud's strays do not. */
  solidDistance(x: number, y: number, z: number, reachM: number): number {
    const filledM = this.kernel.filledDistance(x, y, z);
    if (filledM < Infinity) return Math.min(reachM, filledM);
    this.kernel.useLeaves(this.solidLeaves);
    const distanceM = this.exactDistance(x, y, z, reachM, this.solidLeaves);
    this.kernel.useTree();
    return distanceM;
  }

  distances(points: Points, { rotation: r, translation: t }: Pose, reachM: number): Float64Array {
    const distances = new Float64Array(points.length / 3);
    for (let i = 0; i < distances.length; i++) {
      const px = points[3 * i];
      const py = points[3 * i + 1];
      const pz = points[3 * i + 2];
      const x = r[0] * px + r[1] * py + r[2] * pz + t[0];
      const y = r[3] * px + r[4] * py + r[5] * pz + t[1];
      const z = r[6] * px + r[7] * py + r[8] * pz + t[2];
      distances[i] = Number.isFinite(x + y + z) ? this.exactDistance(x, y, z, reachM) : NaN;
    }
    return distances;
  }
}
