import { ELBOW_ROOM_M, isObstacle, ROBOT_RADIUS_M } from "./robot.js";
import { halfExtentM, planDistanceM, type Vec2 } from "./solid.js";
import { roomAt, type World } from "./world.js";

/** A cell is open when a robot fits anywhere in it. At this size, a free stance always lies in an open cell. */
const CELL_M = ELBOW_ROOM_M / 1.5;
const OPEN_CLEARANCE_M = ROBOT_RADIUS_M + 0.75 * CELL_M;

/** The floor as a grid. Its border is closed, so no way leads from the end of one row to the start of the next. */
class FloorGrid {
  readonly columns: number;
  readonly open: Uint8Array;
  readonly #origin: Vec2;

  constructor(world: World) {
    const [minX, minY] = [0, 1].map((axis) => Math.min(...world.rooms.map((room) => room.min[axis])) - CELL_M);
    const [maxX, maxY] = [0, 1].map((axis) => Math.max(...world.rooms.map((room) => room.max[axis])) + CELL_M);
    this.#origin = [minX, minY];
    this.columns = Math.ceil((maxX - minX) / CELL_M);
    const length = this.columns * Math.ceil((maxY - minY) / CELL_M);
    this.open = Uint8Array.from({ length }, (_, cell) => (roomAt(world, ...this.middleOf(cell)) ? 1 : 0));
    for (const solid of world.solids.filter(isObstacle)) {
      const reachM = halfExtentM(solid)[1] + OPEN_CLEARANCE_M;
      const first = Math.max(0, this.cellAt([minX, solid.centre[1] - reachM]));
      const last = Math.min(length, this.cellAt([maxX, solid.centre[1] + reachM]));
      for (let cell = first; cell < last; cell++) {
        if (this.open[cell] && planDistanceM(solid, ...this.middleOf(cell)) < OPEN_CLEARANCE_M) this.open[cell] = 0;
      }
    }
  }

  cellAt([x, y]: Vec2): number {
    return Math.floor((y - this.#origin[1]) / CELL_M) * this.columns + Math.floor((x - this.#origin[0]) / CELL_M);
  }

  middleOf(cell: number): Vec2 {
    const [column, row] = [cell % this.columns, Math.floor(cell / this.columns)];
    return [this.#origin[0] + (column + 0.5) * CELL_M, this.#origin[1] + (row + 0.5) * CELL_M];
  }

  /** The steps are short enough for what `OPEN_CLEARANCE_M` has to spare beyond a cell's half diagonal. */
  isOpenBetween([ax, ay]: Vec2, [bx, by]: Vec2): boolean {
    const count = Math.ceil(Math.hypot(bx - ax, by - ay) / (0.08 * CELL_M));
    for (let i = 1; i < count; i++) {
      if (!this.open[this.cellAt([ax + ((bx - ax) * i) / count, ay + ((by - ay) * i) / count])]) return false;
    }
    return true;
  }
}

const grids = new WeakMap<World, FloorGrid>();

/** The corners of a way on which a robot touches nothing, both ends included, or nothing when there is no way. */
export function planRoute(world: World, from: Vec2, to: Vec2): Vec2[] | undefined {
  const grid = grids.get(world) ?? new FloorGrid(world);
  grids.set(world, grid);
  if (!roomAt(world, ...from) || !roomAt(world, ...to)) return undefined;
  const cells = shortestWay(grid, grid.cellAt(from), grid.cellAt(to));
  if (!cells) return undefined;
  const way = [...cells.map((cell) => grid.middleOf(cell)), to];
  const corners = [from];
  for (let i = 1; i < way.length; i++) {
    if (!grid.isOpenBetween(corners[corners.length - 1], way[i])) corners.push(way[i - 1]);
  }
  return [...corners, to];
}

/** Breadth first from the goal, so that following each cell's finder leads there. */
function shortestWay({ open, columns }: FloorGrid, start: number, goal: number): number[] | undefined {
  const finder = new Int32Array(open.length).fill(-1);
  const queue = open[goal] ? [goal] : [];
  for (const cell of queue) {
    if (cell === start) {
      const way = [start];
      for (let at = start; at !== goal; at = finder[at]) way.push(finder[at]);
      return way;
    }
    for (const next of [cell - 1, cell + 1, cell - columns, cell + columns]) {
      if (!open[next] || finder[next] >= 0) continue;
      finder[next] = cell;
      queue.push(next);
    }
  }
  return undefined;
}
