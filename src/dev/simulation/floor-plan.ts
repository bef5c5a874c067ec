import { FREE, type Grid, inCells, OCCUPIED, unknownGrid } from "./grid.js";
import { boxBetween, halfExtentM, planDistanceM, type Solid } from "./solid.js";
import type { World } from "./world.js";

export interface FloorPlan {
  readonly resolutionM: number;
  /** How far the filling reaches beyond the rooms. Farther cells are unknown. */
  readonly outerWallM: number;
}

export const FLOOR_PLAN: FloorPlan = { resolutionM: 0.05, outerWallM: 0.5 };

/** The world cut at `heightM`, as someone would draw it: walls and furniture are filled in, far behind their faces. */
export function floorPlan(world: World, heightM: number, options: Partial<FloorPlan> = {}): Grid {
  const { resolutionM, outerWallM } = { ...FLOOR_PLAN, ...options };
  const grid = unknownGrid(world, resolutionM, outerWallM + resolutionM);
  const floors = world.rooms.map(({ min, max }) => boxBetween([...min, 0], [...max, 0]));
  for (const floor of floors) paint(grid, floor, outerWallM, OCCUPIED);
  for (const floor of floors) paint(grid, floor, 0, FREE);
  // Half a cell keeps thin solids, and puts the middles of the outermost cells on the faces on average.
  for (const solid of world.solids) {
    if (Math.abs(heightM - solid.centre[2]) <= solid.halfSizeM[2]) paint(grid, solid, resolutionM / 2, OCCUPIED);
  }
  return grid;
}

/** Sets the cells whose middles lie within `reachM` of the solid's footprint. */
function paint(grid: Grid, solid: Solid, reachM: number, value: number): void {
  const { width, height, resolutionM, mapFromGrid, cells } = grid;
  const [halfXM, halfYM] = halfExtentM(solid);
  const [first, last] = [-1, 1].map((sign) =>
    inCells(grid, solid.centre[0] + sign * (halfXM + reachM), solid.centre[1] + sign * (halfYM + reachM)),
  );
  const middleM = (index: number, axis: number): number => mapFromGrid.translation[axis] + (index + 0.5) * resolutionM;
  for (let row = Math.max(0, Math.floor(first[1])); row < Math.min(height, last[1]); row++) {
    for (let column = Math.max(0, Math.floor(first[0])); column < Math.min(width, last[0]); column++) {
      if (planDistanceM(solid, middleM(column, 0), middleM(row, 1)) <= reachM) cells[row * width + column] = value;
    }
  }
}
