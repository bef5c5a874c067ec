// A tile's index of places, apart from its tables, so that every tile can be asked before any is loaded.
import { quantilePoint, thinPoints } from "../geometry/statistics.js";
import type { Pose } from "../geometry/pose.js";
import { add, type Points, type Vec3, Z_AXIS } from "../geometry/vector.js";
import type { Marks } from "../places/marks.js";
import { indexPlaces, type StoredPlaces, storePlaces, viewPlaces } from "../places/place-index.js";
import { PlaceSearch, standAt } from "../places/place-search.js";
import { type Box, holds, widened } from "./box.js";

/** Only the yaws along the road. The tile's own search tries the rest. */
const TURNS = 10;
const GUESSES = 24;

export interface TilePlaces {
  readonly stored: StoredPlaces;
  readonly origin: Vec3;
}

export interface Indexing {
  readonly points: Points;
  readonly spacingM: number;
  /** Shared memory, whose start gets the index. It may hold the points. */
  readonly room: ArrayBufferLike;
  readonly maxBytes: number;
}

export interface Asking extends TilePlaces {
  readonly room: ArrayBufferLike;
  readonly marks: Marks;
  /** Where the sensor may be. */
  readonly box: Box;
}

const ORIGIN_POINTS = 1024;

export interface Likely {
  readonly score: number;
  readonly guesses: readonly Pose[];
}

export function indexTile({ points, spacingM, room, maxBytes }: Indexing): TilePlaces {
  const origin = quantilePoint(thinPoints(points, ORIGIN_POINTS), 0.5);
  return { origin, stored: storePlaces(room, 0, indexPlaces(points, { origin, up: Z_AXIS, spacingM, maxBytes })) };
}

export function askTile({ stored, origin, room, marks, box }: Asking): Likely {
  const index = viewPlaces(room, stored);
  const near = widened(box, index.sideM);
  const stands = Int32Array.from(index.stands.keys()).filter((stand) => {
    const [x, y] = standAt(index, stand);
    return holds(near, origin[0] + x, origin[1] + y);
  });
  const search = new PlaceSearch(index, marks, stands);
  while (search.turns < TURNS) search.advance();
  const places = search.takeBest(GUESSES);
  return {
    score: places.at(0)?.score ?? 0,
    guesses: places.map(({ localFromScan }) => ({
      ...localFromScan,
      translation: add(localFromScan.translation, origin),
    })),
  };
}
