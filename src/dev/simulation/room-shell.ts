import { boxBetween, type Solid } from "./solid.js";
import type { Room } from "./world.js";

/** Of one room's wall. The wall between two rooms is twice as thick. */
export const WALL_M = 0.06;
const DOOR_WIDTH_M = 1.1;
const DOOR_HEIGHT_M = 2.05;

/** East is +x and north is +y. */
export type Side = "south" | "east" | "north" | "west";

export interface Door {
  readonly side: Side;
  /** The x of its middle in a south or north wall, else the y. */
  readonly atM: number;
}

export function floorOf({ min, max }: Room): Solid {
  return boxBetween([...min, -WALL_M], [...max, 0]);
}

export function wallOf({ min, max, heightM }: Room, side: Side, doors: readonly Door[] = []): Solid[] {
  const along = side === "south" || side === "north" ? 0 : 1;
  const near = side === "south" || side === "west" ? min[1 - along] : max[1 - along] - WALL_M;
  const piece = (from: number, to: number, bottomM: number): Solid =>
    along === 0
      ? boxBetween([from, near, bottomM], [to, near + WALL_M, heightM])
      : boxBetween([near, from, bottomM], [near + WALL_M, to, heightM]);
  const pieces: Solid[] = [];
  let from = min[along];
  for (const { atM } of doors.filter((door) => door.side === side).sort((a, b) => a.atM - b.atM)) {
    const [left, right] = [atM - DOOR_WIDTH_M / 2, atM + DOOR_WIDTH_M / 2];
    pieces.push(piece(from, left, 0), piece(left, right, DOOR_HEIGHT_M));
    from = right;
  }
  return [...pieces, piece(from, max[along], 0)];
}

/** Floor, ceiling and four walls. A door between two rooms must be given to both. */
export function roomShell(room: Room, doors: readonly Door[] = []): Solid[] {
  const ceiling = boxBetween([...room.min, room.heightM], [...room.max, room.heightM + WALL_M]);
  const sides: Side[] = ["south", "east", "north", "west"];
  return [floorOf(room), ceiling, ...sides.flatMap((side) => wallOf(room, side, doors))];
}
