// The pyramid of distance tables. Each level keeps only the bricks near the map, and finds them through a directory.
import { InputError } from "../errors/input-error.js";
import { mapAxes, subtract, type Vec3 } from "../geometry/vector.js";
import type { Crew } from "../wasm/crew.js";
import { alignUp } from "../wasm/heap.js";
import * as L from "../wasm/layout.js";
import { type IndexedMap, type Level, levelRecord } from "./prepared-map.js";

/** A byte must reach past the cutoff by a typical rotation radius. */
const REACH_PAST_CUTOFF_IN_SIDES = 3;
/** Keeps cell indices within int32. */
const MAX_SIDES_FROM_ORIGIN = 2 ** 27;
/** Levels coarser than the map, so that a scan in the wrong unit still gets its verdict. */
const LEVELS_ABOVE_THE_MAP = 11;
/** Empty slots around the map, so that a scan that sticks out on one side does not wrap round to the other. */
const PADDING_BRICKS = 24;
const SLOTS_PER_BRICK = 16;
const MIN_SLOTS = 1 << 15;
const LISTED_BYTES_PER_BRICK = L.CELL_BYTES + 4 * SLOTS_PER_BRICK;
const LEVEL_BYTES_PER_BRICK = L.BRICK_BYTES + LISTED_BYTES_PER_BRICK;
/** The corner table need only tell a miss from anywhere in a voxel. */
const CORNERS_PAST_CUTOFF_IN_SIDES = 0.5;
const PARENTS_PER_TASK = 2048;
/** A surface has about this many times the bricks at half the side. */
const GROWTH = 4;
/** A flat map's levels are in plan view under this side, or once the others would take more than this share of the memory. */
const PLAN_UNDER_SPACINGS = 3;
const SOLID_SHARE = 0.4;
/** Coarser ones stay solid, since the root cells and a search of every height need some. */
const MAX_PLAN_SIDE_IN_SPACINGS = 20;
const LEAST_PLAN_GROWTH = 2.5;
/** The kernel's margins hold for entries that reach this far. Memory alone keeps solid levels within it. */
const MAX_REACH_IN_SIDES = 250;

/** Where a level's bricks are listed, for the next level to take as parents. */
interface BrickList {
  readonly address: number;
  readonly count: number;
}

export interface Tables {
  readonly levels: Level[];
  readonly end: number;
}

/** How far the tables must reach from the origin. Throws when their indices cannot. */
export function checkedReachM(
  map: Pick<IndexedMap, "min" | "max" | "origin" | "spacingM">,
  cutoffLimitM: number,
): number {
  const finestM = map.spacingM;
  const farthestM = Math.max(...subtract(map.max, map.origin), ...subtract(map.origin, map.min), cutoffLimitM);
  if (farthestM > MAX_SIDES_FROM_ORIGIN * finestM) {
    const [far, limit] = [farthestM, MAX_SIDES_FROM_ORIGIN * finestM].map((metres) => `${metres.toPrecision(3)} m`);
    throw new InputError(
      farthestM === cutoffLimitM
        ? `cutoff_m is ${far}, and at this map's spacing the limit is ${limit}`
        : `the map has points ${far} from its middle, and at its spacing the limit is ${limit}: remove the stray points`,
    );
  }
  return farthestM;
}

function planLevels(map: IndexedMap, cutoffLimitM: number): Omit<Level, "isPlan">[] {
  const [finestM, farthestM] = [map.spacingM, checkedReachM(map, cutoffLimitM)];
  const count = Math.min(L.MAX_LEVELS, Math.ceil(Math.log2(farthestM / finestM)) + LEVELS_ABOVE_THE_MAP);
  return Array.from({ length: count }, (_, level) => {
    const sideM = finestM * 2 ** level;
    return { sideM, unitM: (cutoffLimitM + REACH_PAST_CUTOFF_IN_SIDES * sideM) / L.SATURATED };
  });
}

/** The coarsest side exceeds the map and the cutoff, so bricks -4 to 3 hold everything in reach. These are their parents. */
function listRootBricks({ heap }: Crew, address: number): BrickList {
  for (let i = 0; i < 64; i++) heap.i32.set([(i & 3) - 2, ((i >> 2) & 3) - 2, (i >> 4) - 2], address / 4 + 4 * i);
  return { address, count: 64 };
}

/** Slots are x + y * strideY + z * strideZ, wrapped. A sparse map gets fewer slots than its box has bricks. */
function planDirectory(
  map: IndexedMap,
  { sideM, isPlan }: Level,
  brickCount: number,
): { slots: number; strides: Vec3 } {
  const [x, y, z] = mapAxes(
    (axis) => Math.ceil((map.bulkMax[axis] - map.bulkMin[axis]) / (2 * sideM)) + PADDING_BRICKS,
  );
  const slots = Math.max(
    MIN_SLOTS,
    2 ** Math.ceil(Math.log2(Math.min(x * y * (isPlan ? 1 : z), SLOTS_PER_BRICK * brickCount))),
  );
  return { slots, strides: [1, (x | 1) % slots, isPlan ? 0 : ((x | 1) * (y | 1)) % slots] };
}

/** Returns undefined when the level does not fit between `start` and the end of the map's memory. */
function buildLevel(
  crew: Crew,
  map: IndexedMap,
  { index, level, parents, start }: { index: number; level: Level; parents: BrickList; start: number },
  onBricks: (count: number) => void,
): { bricks: BrickList; end: number } | undefined {
  const { heap, kernel, workspace } = crew;
  const record = levelRecord(index);
  const brickBytes = index === L.CORNER_LEVEL ? L.CORNER_BRICK_BYTES : L.BRICK_BYTES;
  const fitting = Math.floor((workspace.mapEnd - start) / (brickBytes + LISTED_BYTES_PER_BRICK));
  const room = Math.min(8 * parents.count, fitting);
  const firstBrick = start + alignUp(room * L.CELL_BYTES);
  heap.set(record, L.LEVEL_SIDE, level.sideM);
  heap.set(record, L.LEVEL_UNIT, level.unitM);
  heap.set(record, L.LEVEL_IS_PLAN, Number(level.isPlan));
  heap.setJob(L.JOB_LEVEL, index);
  heap.setJob(L.JOB_OUTPUT, start);
  heap.setJob(L.JOB_OUTPUT_COUNT, room);
  heap.setJob(L.JOB_BRICKS, firstBrick);
  heap.store(L.CONTROL_USED, 0);
  for (let done = 0; done < parents.count; done += PARENTS_PER_TASK) {
    heap.setJob(L.JOB_INPUT, parents.address + done * L.CELL_BYTES);
    heap.setJob(L.JOB_INPUT_COUNT, Math.min(PARENTS_PER_TASK, parents.count - done));
    crew.run(L.TASK_BRICKS);
    if (heap.load(L.CONTROL_USED) > room) return undefined;
    onBricks(heap.load(L.CONTROL_USED));
  }
  const count = heap.load(L.CONTROL_USED);
  const directory = alignUp(firstBrick + count * brickBytes);
  const { slots, strides } = planDirectory(map, level, count);
  if (directory + 4 * slots > workspace.mapEnd) return undefined;
  heap.set(record, L.LEVEL_DIRECTORY, directory);
  heap.set(record, L.LEVEL_SLOTS, slots);
  heap.set(record, L.LEVEL_STRIDE_Y, strides[1]);
  heap.set(record, L.LEVEL_STRIDE_Z, strides[2]);
  kernel.fillDirectory(index, start, count, map.end);
  heap.setJob(L.JOB_INPUT, start);
  heap.setJob(L.JOB_INPUT_COUNT, count);
  crew.run(L.TASK_PACK);
  return { bricks: { address: start, count }, end: directory + 4 * slots };
}

/** At the pitch of the finest level, from the same parents, if there is room. Returns the end of the tables. */
function buildCorners(
  crew: Crew,
  map: IndexedMap,
  { sideM, cutoffLimitM, parents, start }: { sideM: number; cutoffLimitM: number; parents: BrickList; start: number },
): number {
  const level = { sideM, unitM: (cutoffLimitM + CORNERS_PAST_CUTOFF_IN_SIDES * sideM) / L.SATURATED, isPlan: false };
  const built = buildLevel(crew, map, { index: L.CORNER_LEVEL, level, parents, start }, () => undefined);
  if (!built) forgetCorners(crew);
  return built?.end ?? start;
}

function forgetCorners({ heap }: Crew): void {
  heap.setAll(levelRecord(L.CORNER_LEVEL), L.LEVEL_SIDE, [0, 0]);
}

/** Builds from the coarsest level down, and stops where memory ends: the exact stage then starts from larger cells. */
export function buildTables(
  crew: Crew,
  map: IndexedMap,
  cutoffLimitM: number,
  onProgress: (share: number) => void,
): Tables {
  const { heap, workspace } = crew;
  const planned = planLevels(map, cutoffLimitM);
  heap.bytes.fill(L.SATURATED, map.end, map.end + L.BRICK_BYTES);
  let parents = listRootBricks(crew, map.end + L.BRICK_BYTES);
  let end = parents.address + parents.count * L.CELL_BYTES;
  let finestParents = parents;
  let finest = planned.length;
  let share = 0;
  let growth = GROWTH;
  const levels: Level[] = [];
  const solidBricks = (SOLID_SHARE * (workspace.mapEnd - end)) / LEVEL_BYTES_PER_BRICK;
  for (; finest > 0; finest--) {
    const roomInBricks = (workspace.mapEnd - end) / LEVEL_BYTES_PER_BRICK;
    const { sideM, unitM } = planned[finest - 1];
    const wasPlan = levels[0]?.isPlan ?? false;
    const isCoarse = sideM > MAX_PLAN_SIDE_IN_SPACINGS * map.spacingM;
    const isPlan =
      map.isFlat &&
      !isCoarse &&
      (wasPlan || sideM < PLAN_UNDER_SPACINGS * map.spacingM || growth * parents.count > solidBricks);
    if (isPlan ? L.SATURATED * unitM > MAX_REACH_IN_SIDES * sideM : growth * parents.count > roomInBricks) break;
    if (wasPlan && LEAST_PLAN_GROWTH * parents.count > roomInBricks) break;
    const level = { sideM, unitM, isPlan };
    const expected = Math.min(roomInBricks, parents.count * (GROWTH + 1) ** finest);
    const built = buildLevel(crew, map, { index: finest - 1, level, parents, start: end }, (count) => {
      share = Math.max(share, Math.min(0.99, (parents.count + count) / (parents.count + expected)));
      onProgress(share);
    });
    if (!built) break;
    levels.unshift(level);
    growth = Math.max(GROWTH, (1.05 * built.bricks.count) / parents.count);
    finestParents = parents;
    ({ bricks: parents, end } = built);
  }
  heap.bytes.copyWithin(levelRecord(0), levelRecord(finest), levelRecord(planned.length));
  // A flat map's exact stage meets so few places that its lists serve it better.
  if (map.isFlat || levels.length === 0) forgetCorners(crew);
  else end = buildCorners(crew, map, { sideM: levels[0].sideM, cutoffLimitM, parents: finestParents, start: end });
  return { levels, end };
}
