import { checkPoints, inMetres } from "../core/engine/inputs.js";
import { InputError } from "../core/errors/input-error.js";
import { boundsOf, joinClouds, pickPoints, thinPoints } from "../core/geometry/statistics.js";
import { distance, type Points } from "../core/geometry/vector.js";
import { FLAT_SHARE } from "../core/map/index-points.js";
import { usableIndices } from "../core/scan/usable-points.js";
import type { Settings } from "../core/settings/settings.js";
import type { CloudPair } from "./views.js";

/** What both sensors saw while the rig stood in one place: for each, one cloud or several frames, in its own frame. */
export interface Capture {
  readonly parent: Points | readonly Points[];
  readonly child: Points | readonly Points[];
}

export const SENSORS = ["parent", "child"] as const;
export type Sensor = (typeof SENSORS)[number];

/** A cloud of fewer points is a set of landmarks and shows no surfaces. */
const MIN_DENSE_POINTS = 200;
/** More points than this would not make a patch any more exact. */
const MAX_FITTED_POINTS = 400_000;

export const isSparse = (points: Points): boolean => points.length < 3 * MIN_DENSE_POINTS;

/** As a 2D laser's scan is. */
export function isInOwnPlane(points: Points): boolean {
  const { min, max } = boundsOf(points);
  return Math.max(-min[2], max[2]) <= (FLAT_SHARE * distance(min, max)) / 2;
}

export interface Frames {
  /** The first frame in metres, as given. The certificate measures against it. */
  readonly first: Points;
  /** The returns of each frame. */
  readonly usable: readonly Points[];
}

function framesOf(given: Capture[Sensor], sensor: Sensor, settings: Settings): Frames {
  const frames: readonly Points[] = Array.isArray(given) ? given : [given];
  if (frames.length === 0) throw new InputError(`the ${sensor} has no frames`);
  for (const frame of frames) checkPoints(frame, sensor);
  const scaled = frames.map((frame) => inMetres(frame, sensor === "parent" ? settings.mapScale : settings.scanScale));
  try {
    return { first: scaled[0], usable: scaled.map((frame) => pickPoints(frame, usableIndices(frame, settings))) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace("scan", sensor)) : error;
  }
}

export function readCapture(capture: Capture, settings: Settings): Record<Sensor, Frames> {
  const [parent, child] = SENSORS.map((sensor) => framesOf(capture[sensor], sensor, settings));
  if (isSparse(parent.usable[0]) && ![parent, child].every(({ usable }) => isInOwnPlane(usable[0]))) {
    throw new InputError(
      `the parent has only ${parent.usable[0].length / 3} usable points and needs ${MIN_DENSE_POINTS}: ` +
        "make the dense cloud the parent and the sparse one the child",
    );
  }
  return { parent, child };
}

/** All frames of each sensor together, which averages their noise. */
export function mergeFrames(capture: Record<Sensor, Frames>): CloudPair {
  const [parent, child] = SENSORS.map((sensor) => {
    const { usable } = capture[sensor];
    const share = Math.floor(MAX_FITTED_POINTS / usable.length);
    return joinClouds(usable.map((frame) => (frame.length > 3 * share ? thinPoints(frame, share) : frame)));
  });
  return { parent, child };
}
