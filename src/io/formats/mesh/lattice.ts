import { add, cross, dot, normalized, scale, subtract, type Vec3 } from "../../../core/geometry/vector.js";
import type { PointCollector } from "../point-collector.js";
import { normalOf } from "./mesh.js";

/** A square lattice of lines along `direction`. Its axes `u` and `v` have unit length. */
interface View {
  readonly direction: Vec3;
  readonly u: Vec3;
  readonly v: Vec3;
}

/** At this slope a narrow strip along an axis, such as a post, meets lines evenly, instead of a whole row or none. */
const GOLDEN_SLOPE = (Math.sqrt(5) - 1) / 2;
/** Keeps lines off the round coordinates where edges lie. */
const [U_PHASE, V_PHASE] = [Math.SQRT2 - 1, Math.PI - 3];
/** Settles ties, so that rounding does not share one wall between two views. */
const TIE_FACTOR = 1.001;

/** The axes and diagonals of a cube. Every face is within 28 degrees of facing one, so density varies by 12 % at most. */
const VIEWS: readonly View[] = Array.from({ length: 13 }, (_, i) => {
  const direction = normalized([Math.floor((i + 14) / 9) - 1, (Math.floor((i + 14) / 3) % 3) - 1, ((i + 14) % 3) - 1]);
  const level = normalized(cross(direction, direction[2] === 1 ? [1, 0, 0] : [0, 0, 1]));
  const u = normalized(add(level, scale(cross(direction, level), GOLDEN_SLOPE)));
  return { direction, u, v: cross(direction, u) };
});

function viewFacing(normal: Vec3): View | undefined {
  let best: View | undefined;
  let most = 0;
  for (const view of VIEWS) {
    const facing = Math.abs(dot(view.direction, normal));
    if (facing <= most * TIE_FACTOR) continue;
    best = view;
    most = facing;
  }
  return best;
}

/** A vertex with its place in a view, in steps of the lattice. */
interface Corner {
  readonly at: Vec3;
  readonly u: number;
  readonly v: number;
}

/** Where a row crosses an edge. Both triangles on the edge get the same bits, so no point is lost or doubled. */
function crossing(low: Corner, high: Corner, v: number): Corner {
  const share = (v - low.v) / (high.v - low.v);
  return { at: add(low.at, scale(subtract(high.at, low.at), share)), u: low.u + share * (high.u - low.u), v };
}

function addRow({ at, u }: Corner, right: Corner, points: PointCollector): void {
  const along = subtract(right.at, at);
  for (let column = Math.ceil(u); column < right.u; column++) {
    const share = (column - u) / (right.u - u);
    points.add(at[0] + share * along[0], at[1] + share * along[1], at[2] + share * along[2]);
  }
}

/**
 * Adds the points where the lines of a lattice pierce a triangle. The lattice is fixed in space, so a wall gets the
 * same points whether it is cut into two triangles, long slivers or a million tiny ones.
 */
export function addLatticePoints(a: Vec3, b: Vec3, c: Vec3, spacing: number, points: PointCollector): void {
  const view = viewFacing(normalOf(a, b, c));
  if (!view) return;
  const place = (at: Vec3): Corner => ({
    at,
    u: dot(at, view.u) / spacing + U_PHASE,
    v: dot(at, view.v) / spacing + V_PHASE,
  });
  let [low, middle, high] = [place(a), place(b), place(c)];
  if (low.v > middle.v) [low, middle] = [middle, low];
  if (middle.v > high.v) [middle, high] = [high, middle];
  if (low.v > middle.v) [low, middle] = [middle, low];
  for (let row = Math.ceil(low.v); row < high.v; row++) {
    const long = crossing(low, high, row);
    const short = row < middle.v ? crossing(low, middle, row) : crossing(middle, high, row);
    if (long.u < short.u) addRow(long, short, points);
    else addRow(short, long, points);
  }
}
