import type { Random } from "../../core/geometry/random.js";
import { between, pick } from "./chance.js";
import type { Furniture } from "./furniture.js";
import { type Door, WALL_M } from "./room-shell.js";
import { halfExtentM, placed, type Solid, type Vec2 } from "./solid.js";
import type { Footprint, Interior, Room } from "./world.js";

/** Left around doors and free-standing pieces, so that furniture shuts no robot in. */
const AISLE_M = 0.85;
const ATTEMPTS = 30;

export interface Furnishing {
  readonly alongWalls: readonly Furniture[];
  readonly freeStanding: readonly Furniture[];
}

/** Places each piece at random. One that finds no free place is left out. */
export function furnish(room: Room, doors: readonly Door[], furnishing: Furnishing, random: Random): Interior {
  let interior: Interior = { room, doorways: doors.map((door) => doorway(room, door)), pieces: [] };
  for (const make of furnishing.freeStanding) interior = withPiece(interior, make, true, random) ?? interior;
  for (const make of furnishing.alongWalls) interior = withPiece(interior, make, false, random) ?? interior;
  return interior;
}

/** The interior with one more piece, or nothing when no free place was found for it. */
export function withPiece(
  interior: Interior,
  make: (random: Random) => readonly Solid[],
  isFreeStanding: boolean,
  random: Random,
  keptFree: readonly Footprint[] = [],
): Interior | undefined {
  const { room, doorways, pieces } = interior;
  const taken = [...doorways, ...keptFree, ...pieces.map(({ solids }) => footprintOf(solids))];
  const [gapM, wallGapM] = isFreeStanding ? [AISLE_M, 2 * AISLE_M] : [0.1, WALL_M];
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const model = make(random);
    const solids = isFreeStanding
      ? placed(model, spotIn(room, random), between(random, 0, 2 * Math.PI))
      : againstWall(model, room, random);
    const footprint = footprintOf(solids);
    if (!isWithin(footprint, room, wallGapM) || taken.some((other) => isNear(footprint, other, gapM))) continue;
    return { ...interior, pieces: [...pieces, { solids, model, isFreeStanding }] };
  }
  return undefined;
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

export function footprintOf(solids: readonly Solid[]): Footprint {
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
