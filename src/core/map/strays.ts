// A laser's map holds lone points where someone walked by. They count as a partner for a return, but block no ray.
import type { Vec3 } from "../geometry/vector.js";
import type { Crew } from "../wasm/crew.js";
import * as L from "../wasm/layout.js";

/** A point of a wall has at least this many others within this many spacings. */
const WALL = { neighbours: 2, withinSpacings: 1.7 };
/** With more strays than this, the map is sparse, not haunted. */
const MAX_STRAY_SHARE = 0.4;

/**
 * Copies the tree's leaves to `address`, with each stray moved out of all reach. Returns the radius within which a stray
 * has too few neighbours, or 0 when the map is to be taken whole.
 */
export function copyWithoutStrays(
  { heap, kernel }: Crew,
  points: Float64Array,
  origin: Vec3,
  spacingM: number,
  address: number,
): number {
  const count = points.length / 3;
  const leaves = heap.get(L.MAP, L.MAP_LEAVES);
  heap.bytes.copyWithin(address, leaves, leaves + Math.ceil(count / L.LEAF_POINTS) * L.LEAF_BYTES);
  const radiusM = WALL.withinSpacings * spacingM;
  let strays = 0;
  for (let id = 0; id < count; id++) {
    const [x, y, z] = [points[3 * id] - origin[0], points[3 * id + 1] - origin[1], points[3 * id + 2] - origin[2]];
    // The tree names the candidates, with room for float32, and the points as loaded decide.
    const found = kernel.gather(x, y, z, radiusM + 2 ** -19 * (Math.abs(x) + Math.abs(y) + Math.abs(z) + radiusM));
    let others = found < 0 ? Infinity : -1;
    for (let i = 0; i < found && others < WALL.neighbours; i++) {
      const at = 3 * kernel.gatheredId(i);
      const squared =
        (points[at] - points[3 * id]) ** 2 +
        (points[at + 1] - points[3 * id + 1]) ** 2 +
        (points[at + 2] - points[3 * id + 2]) ** 2;
      if (squared <= radiusM * radiusM) others++;
    }
    if (others >= WALL.neighbours) continue;
    heap.f32[(address + Math.floor(id / L.LEAF_POINTS) * L.LEAF_BYTES) / 4 + (id % L.LEAF_POINTS)] = Infinity;
    strays++;
  }
  return strays > MAX_STRAY_SHARE * count ? 0 : radiusM;
}
