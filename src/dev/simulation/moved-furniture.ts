import type { Random } from "../../core/geometry/random.js";
import { shuffled } from "./chance.js";
import { footprintOf, withPiece } from "./furnishing.js";
import { ELBOW_ROOM_M, ROBOT_RADIUS_M, type Stance } from "./robot.js";
import { createWorld, type Footprint, type Interior, type Piece, solidsOf, type World } from "./world.js";

/** The shares are of all the pieces in the world. */
export interface FurnitureChanges {
  readonly movedShare?: number;
  readonly removedShare?: number;
  readonly addedShare?: number;
  /** No piece is put where these robots stand. */
  readonly keptFree?: readonly Stance[];
}

/**
 * The same world some time after it was mapped. A moved piece stays in its room but leaves its old spot, and an added one
 * is a copy of another in its room. A piece that finds no free place passes its turn on, so only high shares fall short.
 */
export function withFurnitureChanged(world: World, changes: FurnitureChanges, random: Random): World {
  const { movedShare = 0, removedShare = 0, addedShare = 0, keptFree = [] } = changes;
  const robots = keptFree.map(floorUnder);
  const interiors = [...world.interiors];
  const originals = interiors.flatMap(({ pieces }, at) => pieces.map((piece) => ({ piece, at })));
  const changeShare = (share: number, change: (interior: Interior, piece: Piece) => Interior | undefined): void => {
    let left = Math.round(share * originals.length);
    for (const { piece, at } of shuffled(random, originals)) {
      const changed = left > 0 && change(interiors[at], piece);
      if (!changed) continue;
      interiors[at] = changed;
      left--;
    }
  };
  const copy = (interior: Interior, { model, isFreeStanding, solids }: Piece): Interior | undefined =>
    withPiece(interior, () => model, isFreeStanding, random, [...robots, footprintOf(solids)]);

  changeShare(removedShare, without);
  changeShare(movedShare, (interior, piece) => {
    const emptier = without(interior, piece);
    return emptier && copy(emptier, piece);
  });
  changeShare(addedShare, copy);

  const furniture = new Set(world.interiors.flatMap(solidsOf));
  const fixed = world.solids.filter((solid) => !furniture.has(solid));
  return createWorld(world.rooms, [...fixed, ...interiors.flatMap(solidsOf)], interiors);
}

/** Nothing when the piece is gone already. */
function without(interior: Interior, piece: Piece): Interior | undefined {
  const pieces = interior.pieces.filter((other) => other !== piece);
  return pieces.length < interior.pieces.length ? { ...interior, pieces } : undefined;
}

function floorUnder({ xM, yM }: Stance): Footprint {
  const halfM = ROBOT_RADIUS_M + ELBOW_ROOM_M;
  return { min: [xM - halfM, yM - halfM], max: [xM + halfM, yM + halfM] };
}
