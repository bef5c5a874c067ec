import { matrixFromPose } from "../geometry/pose.js";
import { parameterName } from "../settings/spelling.js";
import type { Alternative, LocateResult } from "./result.js";

export interface JsonOptions {
  /** Adds the sample, its rays' origins and the voids, from which anyone can compute the cost again. */
  readonly audit?: boolean;
  /** The name of the pose, here and in each alternative. */
  readonly poseKey?: "map_from_scan" | "parent_from_child";
}

/** JSON has no infinity, which a bound is when no pose is left to bound. The largest number is as true. */
function plain(value: unknown): unknown {
  if (typeof value === "number") return Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE));
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  return Object.fromEntries(entries.map(([key, member]) => [parameterName(key), plain(member)]));
}

function rowsOf(values: Float64Array, length: number): number[][] {
  return Array.from({ length: values.length / length }, (_, row) => [
    ...values.subarray(length * row, length * (row + 1)),
  ]);
}

/** A result as `--json` prints it: names in snake_case, poses as 4 x 4 matrices by rows. */
export function jsonFromResult(result: LocateResult, options: JsonOptions = {}): Record<string, unknown> {
  const { audit = false, poseKey = "map_from_scan" } = options;
  const { verdict, reason, certificate, fit, seconds, covariance, refined, slides, history, sample } = result;
  const placed = ({ mapFromScan, cost }: Alternative): unknown => ({ [poseKey]: matrixFromPose(mapFromScan), cost });
  return plain({
    verdict,
    reason,
    [poseKey]: matrixFromPose(result.mapFromScan),
    certificate,
    fit,
    alternatives: result.alternatives.map(placed),
    seconds,
    covariance,
    refined,
    lastFit: result.lastFit && placed(result.lastFit),
    slides,
    history,
    sample: audit ? rowsOf(sample, 3) : undefined,
    rayOrigins: audit ? rowsOf(result.rayOrigins, 3) : undefined,
    voids: audit ? rowsOf(result.voids, 6) : undefined,
  }) as Record<string, unknown>;
}
