// Builds an outdoor map's index of places in its memory, ahead of the tables.
import { scale, type Vec3 } from "../geometry/vector.js";
import type { Crew } from "../wasm/crew.js";
import { alignUp } from "../wasm/heap.js";
import { indexPlaces, storedBytesOf, type StoredPlaces, storePlaces } from "../places/place-index.js";
import { standingSide } from "../places/standing-side.js";
import { exactPointsOf, type IndexedMap } from "./prepared-map.js";
import type { Probes } from "./vertical.js";

/** Of the memory that is left for the tables. Less than the least holds no useful index. */
const ROOM = { share: 0.25, leastBytes: 2 ** 20 };

export function addPlaces(
  { heap, workspace }: Crew,
  map: IndexedMap,
  vertical: Vec3,
  { points, normals }: Probes,
): IndexedMap & { places?: StoredPlaces } {
  const { origin, spacingM, end } = map;
  const maxBytes = ROOM.share * (workspace.mapEnd - end);
  if (maxBytes < ROOM.leastBytes) return map;
  // The index only guesses, so it takes the likelier way up where the vertical keeps to the usual one.
  const up = scale(vertical, Math.sign(standingSide(points, normals, vertical)) || 1);
  const index = indexPlaces(exactPointsOf(heap, map), { origin, up, spacingM, maxBytes });
  const places = storePlaces(heap.bytes.buffer, end, index);
  return { ...map, places, end: alignUp(end + storedBytesOf(places)) };
}
