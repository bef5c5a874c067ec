import { pickPoints, quantile, spreadIndices } from "../geometry/statistics.js";
import { distance, pointAt, type Points } from "../geometry/vector.js";
import { type Part, partAt, planeOf } from "./sights.js";

/** In one plane, as a laser's is, or a 3D scan of a room or an object, or one that reaches far. */
export type ScanKind = "flat" | "solid" | "outdoors";

const PROBES = 1024;
/** Outdoors, at least this share of a scan lies beyond this range. */
const OUTDOORS = { share: 0.03, fromM: 15 };

export function kindOf(scan: Points, usable: Int32Array, parts: readonly Part[]): ScanKind {
  const probes = spreadIndices(usable.length, PROBES).map((i) => usable[i]);
  if (planeOf(pickPoints(scan, probes))) return "flat";
  const rangesM = new Float64Array(probes).map((i) => distance(pointAt(scan, i), partAt(parts, i).origin));
  // An object or a room far from its frame's origin is at much the same range all over.
  const farM = quantile(rangesM, 1 - OUTDOORS.share);
  return farM >= OUTDOORS.fromM && farM > 1.5 * quantile(rangesM, 0.1) ? "outdoors" : "solid";
}
