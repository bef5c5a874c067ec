import type { Random } from "../geometry/random.js";
import { between, pick } from "./chance.js";
import type { Furniture } from "./furniture.js";
import { type Door, WALL_M } from "./room-shell.js";
import { halfExtentM, placed, type Solid, type Vec2 } from "./solid.js";
import type { Room } from "./world.js";

interface Footprint {
  readonly min: Vec2;
  readonly max: Vec2;
}

/** Left around doors and free-standing pieces, so that furniture shuts no robot in. */
const AISLE_M = 0.85;
const ATTEMPTS = 30;

export interface Furnishing {
  readonly alongWalls: readonly Furniture[];
  readonly freeStanding: readonly Furniture[];
}

/** Places each piece at random. One that finds no free place is left out. */
export function furnish(room: Room, doors: readonly Door[], pieces: Furnishing, random: Random): Solid[] {
  const taken = doors.map((door) => doorway(room, door));
  const solids: Solid[] = [];
  const tryPlaces = (propose: () => Solid[], gapM: number, wallGapM: number): void => {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const piece = propose();
      const footprint = footprintOf(piece);
      if (!isWithin(footprint, room, wallGapM) || taken.some((other) => isNear(footprint, other, gapM))) continue;
      taken.push(footprint);
      solids.push(...piece);
      return;
    }
  };
  for (const make of pieces.freeStanding) {
    const anywhere = (): Solid[] => placed(make(random), spotIn(room, random), between(random, 0, 2 * Math.PI));
    tryPlaces(anywhere, AISLE_M, 2 * AISLE_M);
  }
  for (const make of pieces.alongWalls) tryPlaces(() => againstWall(make(random), room, random), 0.1, WALL_M);
  return solids;
}

function spotIn({ min, max }: Room, random: Random): Vec2 {
  return [between(random, min[0], max[0]), between(random, min[1], max[1])];
}

function againstWall(piece: readonly Solid[], room: Room, random: Random): Solid[] {
  const insetM = WALL_M + 0.02 - footprintOf(piece).min[1];
  const [x, y] = spotIn(room, random);
  const quarterTurns = pick(random, [0, 1, 2, 3]);
  const spots: Vec2[] = [
    [x, room.min[1] + insetM],
    [room.max[0] - insetM, y],
    [x, room.max[1] - insetM],
    [room.min[0] + insetM, y],
  ];
  return placed(piece, spots[quarterTurns], (quarterTurns * Math.PI) / 2);
}

function doorway({ min, max }: Room, { side, atM }: Door): Footprint {
  const spots = { south: [atM, min[1]], east: [max[0], atM], north: [atM, max[1]], west: [min[0], atM] };
  const [x, y] = spots[side];
  return { min: [x - AISLE_M, y - AISLE_M], max: [x + AISLE_M, y + AISLE_M] };
}

function footprintOf(solids: readonly Solid[]): Footprint {
  const edges = (axis: number, sign: number): number[] =>
    solids.map((solid) => solid.centre[axis] + sign * halfExtentM(solid)[axis]);
  return {
    min: [Math.min(...edges(0, -1)), Math.min(...edges(1, -1))],
    max: [Math.max(...edges(0, 1)), Math.max(...edges(1, 1))],
  };
}

function isWithin(inner: Footprint, outer: Footprint, gapM: number): boolean {
  return [0, 1].every((axis) => inner.min[axis] >= outer.min[axis] + gapM && inner.max[axis] <= outer.max[axis] - gapM);
}

function isNear(a: Footprint, b: Footprint, gapM: number): boolean {
  return [0, 1].every((axis) => a.min[axis] < b.max[axis] + gapM && b.min[axis] < a.max[axis] + gapM);
}
