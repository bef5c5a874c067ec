import { distance, type Points } from "../geometry/vector.js";
import type { Crew } from "../kernel/crew.js";
import { type Given, indexPoints } from "./index-points.js";
import { addPlaces } from "./places.js";
import type { PreparedMap } from "./prepared-map.js";
import { type Length, lengthM } from "./spacing.js";
import { buildTables } from "./tables.js";

const CUTOFF_LIMIT: Length = { dense: 10, mostM: 2.65, thin: 5.5 };
/** A dense map of a room must still allow for a depth camera's noise, and a figurine's need not. */
const ROOM_CUTOFF_M = 0.1;
const ROOM_CUTOFF_SHARE = 0.02;
const INDEX_SHARE = 0.15;

export interface PrepareRequest {
  /** Finite, and at least one. */
  readonly points: Points;
  readonly hash: string;
  readonly cutoffM: number | "auto";
  readonly singleUse?: boolean;
  readonly scoresOnly?: boolean;
  readonly given?: Given;
}

export function prepareMap(
  crew: Crew,
  { points, hash, cutoffM, singleUse, scoresOnly, given }: PrepareRequest,
  onProgress: (share: number) => void,
): PreparedMap {
  onProgress(0);
  const indexed = addPlaces(
    crew,
    indexPoints(crew, points, (share) => onProgress(INDEX_SHARE * share), given),
  );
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
  return { ...indexed, hash, levels, cutoffLimitM, end };
}
