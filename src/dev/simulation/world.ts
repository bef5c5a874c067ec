import type { Vec3 } from "../../core/geometry/vector.js";
import { buildTree, isInsideSolid, type SolidTree } from "./solid-tree.js";
import type { Solid, Vec2 } from "./solid.js";

/** A rectangle of floor at z = 0 and the space above it. Its walls, if it has any, stand inside the rectangle. */
export interface Room {
  readonly name: string;
  readonly min: Vec2;
  readonly max: Vec2;
  readonly heightM: number;
}

/** A rectangle in plan view, along the map's axes. */
export interface Footprint {
  readonly min: Vec2;
  readonly max: Vec2;
}

/** A piece of furniture in its place. */
export interface Piece {
  readonly solids: readonly Solid[];
  /** The same solids at the origin, from where they can be placed again. */
  readonly model: readonly Solid[];
  readonly isFreeStanding: boolean;
}

/** The furniture of one room, and the floor that it must leave free. */
export interface Interior {
  readonly room: Room;
  readonly doorways: readonly Footprint[];
  readonly pieces: readonly Piece[];
}

export interface World {
  /** Where a robot may be, and from where surfaces are mapped. */
  readonly rooms: readonly Room[];
  readonly solids: readonly Solid[];
  readonly tree: SolidTree;
  /** Tells which of the solids are furniture. */
  readonly interiors: readonly Interior[];
}

export function createWorld(
  rooms: readonly Room[],
  solids: readonly Solid[],
  interiors: readonly Interior[] = [],
): World {
  return { rooms, solids, tree: buildTree(solids), interiors };
}

export const solidsOf = ({ pieces }: Interior): Solid[] => pieces.flatMap((piece) => piece.solids);

/** The same world with things in it that its map lacks, such as people. */
export function withSolids(world: World, extra: readonly Solid[]): World {
  return createWorld(world.rooms, [...world.solids, ...extra], world.interiors);
}

export function roomAt({ rooms }: World, x: number, y: number): Room | undefined {
  return rooms.find(({ min, max }) => x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1]);
}

/** Whether the point is in the air of a room. */
export function isOpenSpace(world: World, point: Vec3): boolean {
  const room = roomAt(world, point[0], point[1]);
  return room !== undefined && point[2] > 0 && point[2] < room.heightM && !isInsideSolid(world.tree, point);
}
