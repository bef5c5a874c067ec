import { seededRandom } from "../../core/geometry/random.js";
import { goldenShare } from "../../core/geometry/statistics.js";
import { FURNISHINGS } from "./building.js";
import { furnish } from "./furnishing.js";
import { floorOf, roomShell, wallOf } from "./room-shell.js";
import { placed } from "./solid.js";
import { createWorld, type Room, solidsOf, type World } from "./world.js";

const HEIGHT_M = 2.5;

function centredRoom(name: string, lengthM: number, widthM: number): Room {
  return { name, min: [-lengthM / 2, -widthM / 2], max: [lengthM / 2, widthM / 2], heightM: HEIGHT_M };
}

/** One closed office around the origin: the smallest world in which a scan has one place. */
export function furnishedRoom(seed: number, lengthM = 6, widthM = 4.5): World {
  const room = centredRoom("office", lengthM, widthM);
  const interior = furnish(room, [], FURNISHINGS.office, seededRandom(seed));
  return createWorld([room], [...roomShell(room), ...solidsOf(interior)], [interior]);
}

/** A furnished room with only this share of its pieces, so that most of a view is bare wall. */
export function sparseRoom(seed: number, keptShare: number): World {
  const { rooms, interiors } = furnishedRoom(seed);
  const pieces = interiors[0].pieces.filter((_, i) => goldenShare(i) < keptShare);
  const interior = { ...interiors[0], pieces };
  return createWorld(rooms, [...roomShell(rooms[0]), ...solidsOf(interior)], [interior]);
}

/** A furnished room around the origin, and its exact copy `lengthM` further along x. */
export function twinRooms(seed: number, lengthM = 6, widthM = 4.5): World {
  const { rooms, interiors, solids } = furnishedRoom(seed, lengthM, widthM);
  const twin: Room = { ...rooms[0], name: "twin", min: [lengthM / 2, -widthM / 2], max: [1.5 * lengthM, widthM / 2] };
  const pieces = interiors[0].pieces.map((piece) => ({ ...piece, solids: placed(piece.solids, [lengthM, 0]) }));
  const copy = { ...interiors[0], room: twin, pieces };
  const twinSolids = [...placed(roomShell(rooms[0]), [lengthM, 0]), ...solidsOf(copy)];
  return createWorld([...rooms, twin], [...solids, ...twinSolids], [...interiors, copy]);
}

/** Looks the same after half a turn about the origin, and after a quarter when it is square. */
export function bareRoom(lengthM = 6, widthM = 4): World {
  const room = centredRoom("bare room", lengthM, widthM);
  return createWorld([room], roomShell(room));
}

/** Along x. A scan that sees neither end slides along it. */
export function bareCorridor(lengthM = 30, widthM = 2): World {
  const room = centredRoom("corridor", lengthM, widthM);
  return createWorld([room], roomShell(room));
}

/** A floor around the origin with one wall along its +y edge. */
export function wallAndFloor(lengthM = 16, widthM = 5): World {
  const room = centredRoom("floor", lengthM, widthM);
  return createWorld([room], [floorOf(room), ...wallOf(room, "north")]);
}
