// Builds an outdoor map's index of places in its memory, ahead of the tables.
import { pickPoints, spreadIndices } from "../geometry/statistics.js";
import { mapAxes, norm, normalized, subtract, type Vec3 } from "../geometry/vector.js";
import type { Crew } from "../kernel/crew.js";
import { alignUp } from "../kernel/heap.js";
import { MAP, MAP_NORMALS } from "../kernel/layout.js";
import { mapVerticalOf } from "../places/map-vertical.js";
import { hasPlaces, indexPlaces, storedBytesOf, type StoredPlaces, storePlaces } from "../places/place-index.js";
import type { IndexedMap } from "./prepared-map.js";

const VERTICAL_PROBES = 8192;
/** Of the memory that is left for the tables. Less than the least holds no useful index. */
const ROOM = { share: 0.25, leastBytes: 2 ** 20 };

function verticalOf({ heap }: Crew, points: Float64Array): Vec3 {
  const ids = spreadIndices(points.length / 3, VERTICAL_PROBES);
  const stored = new Int8Array(heap.bytes.buffer, heap.get(MAP, MAP_NORMALS));
  const normals = Array.from(ids, (id) => mapAxes((axis) => stored[4 * id + axis]));
  return mapVerticalOf(
    pickPoints(points, ids),
    normals.map((normal) => (norm(normal) > 0 ? normalized(normal) : normal)),
  );
}

export function addPlaces(crew: Crew, map: IndexedMap): IndexedMap & { places?: StoredPlaces } {
  const { heap, workspace } = crew;
  const { origin, spacingM, end } = map;
  const maxBytes = ROOM.share * (workspace.mapEnd - end);
  const spanM = Math.max(...subtract(map.bulkMax, map.bulkMin));
  if (map.isFlat || maxBytes < ROOM.leastBytes || !hasPlaces(spanM, spacingM)) return map;
  const points = heap.f64.subarray(map.exactPoints / 8, map.exactPoints / 8 + 3 * map.pointCount);
  const index = indexPlaces(points, { origin, up: verticalOf(crew, points), spacingM, maxBytes });
  const places = storePlaces(heap.bytes.buffer, end, index);
  return { ...map, places, end: alignUp(end + storedBytesOf(places)) };
}
