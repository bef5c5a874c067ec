import { add, mapAxes, subtract, type Vec3 } from "../../core/geometry/vector.js";
import { contains, entryAlong, halfExtentM, NEXT_TO_ZERO, type Solid } from "./solid.js";

/** A node of a bounding volume hierarchy: a leaf with solids, or a branch with children. */
export interface SolidTree {
  readonly min: Vec3;
  readonly max: Vec3;
  readonly solids: readonly Solid[];
  /** The lower half along `axis`, then the upper. */
  readonly children: readonly SolidTree[];
  readonly axis: number;
}

const LEAF_SIZE = 4;
/** Keeps rounding from hiding a face that lies in its node's own boundary. */
const PADDING_M = 1e-6;

export function buildTree(solids: readonly Solid[]): SolidTree {
  const lows = solids.map((solid) => subtract(solid.centre, halfExtentM(solid)));
  const highs = solids.map((solid) => add(solid.centre, halfExtentM(solid)));
  const min = mapAxes((axis) => lows.reduce((least, low) => Math.min(least, low[axis]), Infinity) - PADDING_M);
  const max = mapAxes((axis) => highs.reduce((most, high) => Math.max(most, high[axis]), -Infinity) + PADDING_M);
  const axis = max[0] - min[0] > max[1] - min[1] ? 0 : 1;
  if (solids.length <= LEAF_SIZE) return { min, max, solids, children: [], axis };
  const sorted = solids.toSorted((a, b) => a.centre[axis] - b.centre[axis]);
  const half = sorted.length >> 1;
  return { min, max, solids: [], children: [buildTree(sorted.slice(0, half)), buildTree(sorted.slice(half))], axis };
}

/** How many times `direction` the ray travels to the first solid, or infinity when there is none before `limit`. */
export function castRay(tree: SolidTree, origin: Vec3, direction: Vec3, limit = Infinity): number {
  const perX = 1 / (direction[0] || NEXT_TO_ZERO);
  const perY = 1 / (direction[1] || NEXT_TO_ZERO);
  const perZ = 1 / (direction[2] || NEXT_TO_ZERO);
  let nearest = limit;
  const waiting = [tree];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const { min, max } = node;
    const enter = Math.max(
      ((perX > 0 ? min : max)[0] - origin[0]) * perX,
      ((perY > 0 ? min : max)[1] - origin[1]) * perY,
      ((perZ > 0 ? min : max)[2] - origin[2]) * perZ,
    );
    const leave = Math.min(
      ((perX > 0 ? max : min)[0] - origin[0]) * perX,
      ((perY > 0 ? max : min)[1] - origin[1]) * perY,
      ((perZ > 0 ? max : min)[2] - origin[2]) * perZ,
    );
    if (enter > leave || leave < 0 || enter >= nearest) continue;
    for (const solid of node.solids) nearest = Math.min(nearest, entryAlong(solid, origin, direction));
    // The nearer child comes off the stack first, and a hit in it often spares the other.
    const nearer = direction[node.axis] > 0 ? 0 : 1;
    if (node.children.length > 0) waiting.push(node.children[1 - nearer], node.children[nearer]);
  }
  return nearest < limit ? nearest : Infinity;
}

export function isInsideSolid({ min, max, solids, children }: SolidTree, point: Vec3): boolean {
  for (let axis = 0; axis < 3; axis++) if (point[axis] < min[axis] || point[axis] > max[axis]) return false;
  return solids.some((solid) => contains(solid, point)) || children.some((child) => isInsideSolid(child, point));
}
