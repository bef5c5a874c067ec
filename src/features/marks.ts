// What tells one outdoor place from another: returns above the ground, and the empty air just in front of them.
import type { Random } from "../geometry/random.js";
import { goldenShare } from "../geometry/statistics.js";
import { cross, dot, norm, pointAt, type Points, scale, subtract, type Vec3 } from "../geometry/vector.js";

export interface Marks {
  /** Of the sensor above the ground. */
  readonly heightM: number;
  /** In an order in which any first few are spread over the scan. */
  readonly filled: readonly Vec3[];
  readonly empty: readonly Vec3[];
}

const MAX_MARKS = 96;
/** The ground fits nearly everywhere, but does show a slope or a bank. */
const GROUND_SHARE = 0.2;
const GROUND = { columns: 40, tries: 200, withinM: 0.15, maxSlope: 0.3, leastShare: 0.3 };
/** How far in front of a return its ray is taken as empty, in columns. */
const EMPTY_BEFORE = [2, 3.5, 6];
const NEIGHBOURS = [-1, 0, 1].flatMap((x) =>
  [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => keyOf(x, y, z) - keyOf(0, 0, 0))),
);

function keyOf(x: number, y: number, z: number): number {
  return ((Math.floor(x) + 512) * 1024 + Math.floor(y) + 512) * 1024 + Math.floor(z) + 512;
}

const rangeOf = ([x, y]: Vec3): number => Math.hypot(x, y);

const spread = (marks: readonly Vec3[], count: number): Vec3[] =>
  marks
    .map((mark, i) => ({ mark, order: goldenShare(i) }))
    .sort((a, b) => a.order - b.order)
    .slice(0, count)
    .map(({ mark }) => mark);

/** By the plane that most of the nearest columns' lowest points lie on. Nothing when the scan shows no ground. */
function heightAbove(lowest: readonly Vec3[], random: Random): number | undefined {
  const near = [...lowest].sort((a, b) => rangeOf(a) - rangeOf(b)).slice(0, GROUND.columns);
  let best: { count: number; heightM?: number } = { count: Math.max(5, GROUND.leastShare * near.length) };
  for (let i = 0; i < GROUND.tries && near.length > 0; i++) {
    const [a, b, c] = [0, 1, 2].map(() => near[Math.floor(random() * near.length)]);
    const normal = cross(subtract(b, a), subtract(c, a));
    if (!(rangeOf(normal) < GROUND.maxSlope * Math.abs(normal[2]))) continue;
    const count = near.filter((point) => Math.abs(dot(normal, subtract(point, a)) / normal[2]) < GROUND.withinM).length;
    if (count > best.count) best = { count, heightM: -dot(normal, a) / normal[2] };
  }
  return best.heightM;
}

/** `levelled` has its sensor at the origin and z up. Only returns within `reachM` count. */
export function marksOf(levelled: Points, sideM: number, reachM: number, random: Random): Marks | undefined {
  const voxelOf = ([x, y, z]: Vec3): number => keyOf(x / sideM, y / sideM, (2 * z) / sideM);
  const columnOf = ([x, y]: Vec3): number => voxelOf([x, y, 0]);
  const [returns, lowest] = [new Map<number, Vec3>(), new Map<number, Vec3>()];
  for (let i = 0; i < levelled.length / 3; i++) {
    const point = pointAt(levelled, i);
    if (!(norm(point) < reachM)) continue;
    returns.set(voxelOf(point), point);
    if (!(point[2] >= (lowest.get(columnOf(point))?.[2] ?? Infinity))) lowest.set(columnOf(point), point);
  }
  const heightM = heightAbove([...lowest.values()], random);
  if (heightM === undefined) return undefined;

  const isGround = (point: Vec3): boolean =>
    point[2] - lowest.get(columnOf(point))![2] < sideM / 4 && point[2] < 0.2 * rangeOf(point) - heightM;
  const all = [...returns.values()];
  const air = new Map<number, Vec3>();
  for (const point of all) {
    for (const columns of EMPTY_BEFORE) {
      const share = 1 - (columns * sideM) / norm(point);
      const spot = scale(point, share);
      const voxel = voxelOf(spot);
      if (share > 0.15 && spot[2] > 1 - heightM && !NEIGHBOURS.some((step) => returns.has(voxel + step)))
        air.set(voxel, spot);
    }
  }
  const ground = spread(all.filter(isGround), GROUND_SHARE * MAX_MARKS);
  const standing = spread(
    all.filter((point) => !isGround(point)),
    MAX_MARKS - ground.length,
  );
  return { heightM, filled: spread([...ground, ...standing], MAX_MARKS), empty: spread([...air.values()], MAX_MARKS) };
}
