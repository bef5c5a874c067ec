import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../errors/input-error.js";
import { madeExact, type Pose } from "../geometry/pose.js";
import { multiply, NO_ROTATION, transpose } from "../geometry/rotation.js";
import { mapAxes, type Points } from "../geometry/vector.js";
import type { Viewpoint } from "../scan/sights.js";
import { resolveSettings } from "../settings/resolve.js";
import type { Settings } from "../settings/settings.js";
import type { LocateOptions } from "./localizer.js";
import type { LocateRequest } from "./locate.js";

/** Points taken between turns of the event loop. */
const SLICE_POINTS = 1 << 17;

export function checkPoints(points: Points, what: string): void {
  if (!(points instanceof Float32Array || points instanceof Float64Array)) {
    throw new InputError(`the ${what} must be a Float32Array or Float64Array of x, y, z, x, y, z, ...`);
  }
  if (points.length % 3 !== 0)
    throw new InputError(`the ${what} has ${points.length} numbers, which is not three for each point`);
}

/** Returns them in metres. `scale` is the metres in one unit of the scan. */
function checkViewpoints(viewpoints: readonly Viewpoint[], scan: Points, scale: number): Viewpoint[] {
  if (typeof viewpoints.map !== "function") throw new InputError("viewpoints must be an array");
  let total = 0;
  for (const viewpoint of viewpoints) {
    const { origin, pointCount } = viewpoint ?? {};
    if (
      origin?.length !== 3 ||
      !Array.from(origin).every(Number.isFinite) ||
      !Number.isInteger(pointCount) ||
      pointCount < 0
    )
      throw new InputError("each viewpoint needs an origin of three finite numbers and a whole pointCount");
    total += pointCount;
  }
  if (total !== scan.length / 3)
    throw new InputError(`the viewpoints have ${total} points in all, and the scan has ${scan.length / 3}`);
  return viewpoints.map(({ origin, pointCount }) => ({ origin: mapAxes((axis) => origin[axis] * scale), pointCount }));
}

/** `scale` is the metres in one unit of the points. Points that are already in metres are not copied. */
export function inMetres(points: Points, scale: number): Points {
  return scale === 1 ? points : new Float64Array(points).map((value) => value * scale);
}

/** Returns the pose with its rotation made exact, since poses from files and filters are only nearly rigid. */
export function checkPose({ rotation, translation }: Pose, what: string): Pose {
  const isRotation = multiply(rotation, transpose(rotation)).every(
    (value, i) => Math.abs(value - NO_ROTATION[i]) < 0.01,
  );
  if (!isRotation || !translation.every(Number.isFinite))
    throw new InputError(`${what} is not a finite rigid transform`);
  return madeExact({ rotation, translation });
}

/** All of a search's request but the scan. `base` are the settings that the map was opened with. */
export function checkRequest(scan: Points, options: LocateOptions, base: Settings): Omit<LocateRequest, "scan"> {
  checkPoints(scan, "scan");
  const settings = resolveSettings(options, base);
  const guesses = (options.guesses ?? []).map((guess) => checkPose(guess, "a guess"));
  const claim = options.claim && checkPose(options.claim, "the claim");
  const viewpoints = options.viewpoints && checkViewpoints(options.viewpoints, scan, settings.scanScale);
  const { scansMerged = viewpoints?.length ?? 1, traceRays } = options;
  // Under an objective that was chosen by hand, a poor fit may well be expected.
  const explains = options.explains ?? (settings.objective === "auto" && !claim);
  return { settings, guesses, claim, viewpoints, scansMerged, traceRays, explains };
}

/** Copies the finite points, in metres, to where all threads can read them, and hashes them as little-endian float64. */
export async function shareMapPoints(points: Points, scale: number): Promise<{ points: Float64Array; hash: string }> {
  const shared = new Float64Array(new SharedArrayBuffer(8 * points.length));
  const hash = createHash("sha256");
  let length = 0;
  for (let first = 0; first < points.length; first += 3 * SLICE_POINTS) {
    const start = length;
    for (let i = first; i < Math.min(points.length, first + 3 * SLICE_POINTS); i += 3) {
      if (!Number.isFinite((points[i] + points[i + 1] + points[i + 2]) * scale)) continue;
      for (let axis = 0; axis < 3; axis++) shared[length++] = points[i + axis] * scale;
    }
    hash.update(shared.subarray(start, length));
    await setImmediate();
  }
  if (length === 0) throw new InputError("the map has no finite points");
  return { points: shared.subarray(0, length), hash: hash.digest("hex") };
}
