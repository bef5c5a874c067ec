import { type Random, seededRandom } from "../../core/geometry/random.js";
import { between } from "./chance.js";
import { furnish, type Furnishing } from "./furnishing.js";
import { barrel, crates, cupboard, desk, plant, roundTable, shelves, sofa } from "./furniture.js";
import { type Door, roomShell } from "./room-shell.js";
import type { Solid } from "./solid.js";
import { createWorld, type Interior, type Room, solidsOf, type World } from "./world.js";

const CORRIDOR_WIDTH_M = 2.2;
const CORRIDOR_M_PER_ROOM = 5.5;

export const FURNISHINGS = {
  office: { alongWalls: [desk, desk, shelves, cupboard, desk, plant, cupboard], freeStanding: [roundTable] },
  lounge: { alongWalls: [sofa, sofa, shelves, plant, cupboard, plant, sofa], freeStanding: [roundTable] },
  store: { alongWalls: [shelves, shelves, crates, shelves, barrel, crates, barrel], freeStanding: [crates, barrel] },
  workshop: { alongWalls: [desk, cupboard, barrel, crates, cupboard, shelves, barrel], freeStanding: [crates] },
  kitchen: { alongWalls: [cupboard, cupboard, cupboard, cupboard, barrel, plant], freeStanding: [roundTable, barrel] },
  library: { alongWalls: [shelves, shelves, shelves, sofa, desk, shelves, plant], freeStanding: [plant] },
} satisfies Record<string, Furnishing>;

const CORRIDOR: Furnishing = { alongWalls: [cupboard, plant, barrel, cupboard, plant], freeStanding: [] };

/** A corridor along x with a row of furnished rooms on either side, no two of one size. */
export function generateBuilding(seed: number, roomsPerSide = 3): World {
  const random = seededRandom(seed);
  const lengthM = roomsPerSide * CORRIDOR_M_PER_ROOM;
  const corridor: Room = { name: "corridor", min: [0, 0], max: [lengthM, CORRIDOR_WIDTH_M], heightM: 2.5 };
  const kinds = Object.entries(FURNISHINGS);
  const rooms: Room[] = [];
  const corridorDoors: Door[] = [];
  const interiors: Interior[] = [];
  const build = (room: Room, doors: readonly Door[], furnishing: Furnishing): Solid[] => {
    const interior = furnish(room, doors, furnishing, random);
    interiors.push(interior);
    return [...roomShell(room, doors), ...solidsOf(interior)];
  };
  const solids = (["south", "north"] as const).flatMap((side) =>
    divide(lengthM, roomsPerSide, random).flatMap(([fromX, toX]) => {
      const [kind, furnishing] = kinds[rooms.length % kinds.length];
      const name = rooms.length < kinds.length ? kind : `${kind} ${Math.floor(rooms.length / kinds.length) + 1}`;
      const depthM = between(random, 4.2, 6.2);
      const fromY = side === "south" ? -depthM : CORRIDOR_WIDTH_M;
      const toY = side === "south" ? 0 : CORRIDOR_WIDTH_M + depthM;
      const room: Room = { name, min: [fromX, fromY], max: [toX, toY], heightM: between(random, 2.5, 3) };
      const atM = between(random, fromX + 0.9, toX - 0.9);
      const doors: Door[] = [{ side: side === "south" ? "north" : "south", atM }];
      rooms.push(room);
      corridorDoors.push({ side, atM });
      return build(room, doors, furnishing);
    }),
  );
  solids.push(...build(corridor, corridorDoors, CORRIDOR));
  return createWorld([...rooms, corridor], solids, interiors);
}

function divide(lengthM: number, count: number, random: Random): [from: number, to: number][] {
  const inner = Array.from({ length: count - 1 }, (_, i) => ((i + 1 + between(random, -0.15, 0.15)) * lengthM) / count);
  const cuts = [0, ...inner, lengthM];
  return cuts.slice(1).map((to, i) => [cuts[i], to]);
}
