// The demo's building, and the map that lacks a part of it.
import type { Random } from "../../core/geometry/random.js";
import { drive, freeStance, generateBuilding, roomAt, slamGrid, UNKNOWN } from "../simulation/index.js";
import type { Grid, Room, Stance, World } from "../simulation/index.js";
import { BASE_FROM_LASER } from "./robot.js";

const SWEEPS_PER_ROOM = 12;
const MAX_ATTEMPTS = 200;

export interface Site {
  readonly world: World;
  readonly corridor: Room;
  /** Besides the corridor. */
  readonly mappedRooms: readonly Room[];
  /** The one in the corner first. */
  readonly unmappedRooms: readonly Room[];
  readonly grid: Grid;
}

function withoutRooms(grid: Grid, world: World, rooms: readonly Room[]): Grid {
  const { width, resolutionM, mapFromGrid } = grid;
  const middleM = (index: number, axis: number): number => mapFromGrid.translation[axis] + (index + 0.5) * resolutionM;
  const cells = grid.cells.map((value, cell) =>
    roomAt({ ...world, rooms }, middleM(cell % width, 0), middleM(Math.floor(cell / width), 1)) ? UNKNOWN : value,
  );
  return { ...grid, cells };
}

export function generateSite(seed: number, random: Random): Site {
  const world = generateBuilding(seed);
  const corridor = world.rooms.at(-1)!;
  const [unmappedRooms, mappedRooms] = [world.rooms.slice(0, 2), world.rooms.slice(2, -1)];
  const survey = [...mappedRooms, corridor, corridor].flatMap((room) =>
    Array.from({ length: SWEEPS_PER_ROOM }, () => freeStance(world, random, [room])),
  );
  // A laser maps much of a room through its door, so that is wiped.
  const grid = withoutRooms(slamGrid(world, survey, BASE_FROM_LASER, random), world, unmappedRooms);
  return { world, corridor, mappedRooms, unmappedRooms, grid };
}

/** A random stance in one of `rooms` that furniture does not cut off from the corridor. */
export function openStance({ world, corridor }: Site, rooms: readonly Room[], random: Random): Stance {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const stance = freeStance(world, random, rooms);
    if (drive(world, stance, freeStance(world, random, [corridor]))) return stance;
  }
  throw new Error(`A robot cannot drive into: ${rooms.map((room) => room.name).join(", ")}`);
}
