import { pickPoints, spreadIndices } from "../geometry/statistics.js";
import { distance, mapAxes, norm, normalized, type Points, subtract, type Vec3, Z_AXIS } from "../geometry/vector.js";
import type { Crew } from "../wasm/crew.js";
import type { Heap } from "../wasm/heap.js";
import { MAP, MAP_NORMALS } from "../wasm/layout.js";
import { hasPlaces } from "../places/place-index.js";
import { type Given, indexPoints } from "./index-points.js";
import { addPlaces } from "./places.js";
import { exactPointsOf, type IndexedMap, type PreparedMap } from "./prepared-map.js";
import { type Length, lengthM } from "./spacing.js";
import { buildTables } from "./tables.js";
import { heightsAlong, type Probes, verticalOf } from "./vertical.js";

const CUTOFF_LIMIT: Length = { dense: 10, mostM: 2.65, thin: 5.5 };
/** A dense map of a room must still allow for a depth camera's noise, and a figurine's need not. */
const ROOM_CUTOFF_M = 0.1;
const ROOM_CUTOFF_SHARE = 0.02;
const INDEX_SHARE = 0.15;
const PROBES = 8192;

export interface PrepareRequest {
  /** Finite, and at least one. */
  readonly points: Points;
  readonly hash: string;
  readonly cutoffM: number | "auto";
  readonly singleUse?: boolean;
  readonly scoresOnly?: boolean;
  readonly given?: Given;
}

function probesOf(heap: Heap, map: IndexedMap): Probes {
  const stored = new Int8Array(heap.bytes.buffer, heap.get(MAP, MAP_NORMALS));
  const normalAt = (id: number): Vec3 => mapAxes((axis) => stored[4 * id + axis]);
  const ids = spreadIndices(map.pointCount, PROBES);
  const normals = Array.from(ids, normalAt).map((normal) => (norm(normal) > 0 ? normalized(normal) : normal));
  return { points: pickPoints(exactPointsOf(heap, map), ids), normals };
}

export function prepareMap(
  crew: Crew,
  { points, hash, cutoffM, singleUse, scoresOnly, given }: PrepareRequest,
  onProgress: (share: number) => void,
): PreparedMap {
  onProgress(0);
  const tree = indexPoints(crew, points, (share) => onProgress(INDEX_SHARE * share), given);
  const probes = probesOf(crew.heap, tree);
  const isWide = !tree.isFlat && hasPlaces(Math.max(...subtract(tree.bulkMax, tree.bulkMin)), tree.spacingM);
  const up = given?.up ?? (tree.isFlat ? Z_AXIS : verticalOf(probes, isWide));
  const indexed = isWide ? addPlaces(crew, tree, up, probes) : tree;
  const cutoffLimitM = Math.max(
    lengthM(CUTOFF_LIMIT, indexed.spacingM),
    cutoffM === "auto"
      ? Math.min(ROOM_CUTOFF_M, ROOM_CUTOFF_SHARE * distance(indexed.bulkMin, indexed.bulkMax))
      : cutoffM,
  );
  const finestM = scoresOnly ? cutoffLimitM : singleUse ? cutoffLimitM / CUTOFF_LIMIT.dense : 0;
  const tabled = { ...indexed, spacingM: Math.max(indexed.spacingM, finestM) };
  const { levels, end } = buildTables(crew, tabled, cutoffLimitM, (share) =>
    onProgress(INDEX_SHARE + (1 - INDEX_SHARE) * share),
  );
  return { ...indexed, hash, up, heightsM: heightsAlong(probes, up), levels, cutoffLimitM, end };
}
