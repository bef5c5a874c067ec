// A stretch of frames, checked and cut down to what calibration uses.
import { checkPoints, inMetres } from "../../core/engine/inputs.js";
import { EmptyScanError, InputError } from "../../core/errors/input-error.js";
import { pickPoints, scatterOf, spreadIndices } from "../../core/geometry/statistics.js";
import { eigenpairs } from "../../core/geometry/symmetric-matrix.js";
import { ZERO } from "../../core/geometry/vector.js";
import { usableIndices } from "../../core/scan/usable-points.js";
import type { Settings } from "../../core/settings/settings.js";
import { isSparse, type Sensor, SENSORS } from "../captures.js";
import type { StampedFrame, Stretch } from "./result.js";

/** With the two limits below, a stretch of this length takes under 300 MB. */
export const MAX_STRETCH_S = 60;
const MAX_FRAME_POINTS = 12_000;
const MIN_INTERVAL_S = 0.06;
const MIN_FRAMES = 5;
/** Under this ratio of variances, all returns lie in one plane with the sensor. */
const PLANAR_BELOW = 1e-5;

function picked({ stampS, points, pointTimesS }: StampedFrame, indices: Int32Array): StampedFrame {
  return {
    stampS,
    points: Float32Array.from(pickPoints(points, indices)),
    pointTimesS: pointTimesS && Float32Array.from(indices, (i) => pointTimesS[i]),
  };
}

/** Whether a frame at this stamp comes long enough after the last kept one to add something. */
function isDue(kept: readonly StampedFrame[], stampS: number): boolean {
  return stampS - (kept.at(-1)?.stampS ?? -Infinity) >= MIN_INTERVAL_S;
}

/** Gathers a stretch from two streams, and keeps no more of them than is used. */
export class StretchCollector implements Stretch {
  readonly parent: StampedFrame[] = [];
  readonly child: StampedFrame[] = [];

  /** `decode` is called only for a frame that is wanted. Gives whether it was kept. */
  add(sensor: Sensor, stampS: number, decode: () => Omit<StampedFrame, "stampS">): boolean {
    if (!isDue(this[sensor], stampS)) return false;
    const frame = { ...decode(), stampS };
    if (isSparse(frame.points)) return false;
    this[sensor].push(picked(frame, spreadIndices(frame.points.length / 3, MAX_FRAME_POINTS)));
    return true;
  }

  durationS(sensor: Sensor): number {
    const frames = this[sensor];
    return frames.length > 0 ? frames.at(-1)!.stampS - frames[0].stampS : 0;
  }
}

function checkFrame({ stampS, points, pointTimesS }: StampedFrame, lastS: number, name: string): void {
  checkPoints(points, name);
  if (!Number.isFinite(stampS)) throw new InputError(`the ${name} needs a finite stampS`);
  if (stampS < lastS) throw new InputError(`the ${name} is stamped ${(lastS - stampS).toFixed(3)} s before the last`);
  if (pointTimesS && pointTimesS.length !== points.length / 3)
    throw new InputError(`the ${name} has ${points.length / 3} points and ${pointTimesS.length} pointTimesS`);
}

function returnsOf(frame: StampedFrame, scale: number, settings: Settings): StampedFrame | undefined {
  const points = inMetres(frame.points, scale);
  try {
    const usable = usableIndices(points, settings);
    const kept = spreadIndices(usable.length, MAX_FRAME_POINTS).map((i) => usable[i]);
    return picked({ ...frame, points }, kept);
  } catch (error) {
    if (error instanceof EmptyScanError) return undefined;
    throw error;
  }
}

function isPlanar({ points }: StampedFrame): boolean {
  const [least, , most] = eigenpairs(scatterOf(points, ZERO));
  return least.value < PLANAR_BELOW * most.value;
}

function usableFrames(given: readonly StampedFrame[], sensor: Sensor, settings: Settings): StampedFrame[] {
  if (typeof given?.entries !== "function") throw new InputError(`the ${sensor} must be a list of stamped frames`);
  const kept: StampedFrame[] = [];
  for (const [i, frame] of given.entries()) {
    checkFrame(frame, given[i - 1]?.stampS ?? -Infinity, `${sensor}'s frame ${i + 1}`);
    if (!isDue(kept, frame.stampS)) continue;
    const returns = returnsOf(frame, sensor === "parent" ? settings.mapScale : settings.scanScale, settings);
    if (returns && !isSparse(returns.points)) kept.push(returns);
  }
  if (kept.length < MIN_FRAMES) {
    throw new InputError(
      `the ${sensor} has only ${kept.length} dense frames at different times, and its motion needs ${MIN_FRAMES}`,
    );
  }
  if (kept.every(isPlanar))
    throw new InputError(`the ${sensor} is a planar laser, and motion needs depth cameras or 3D LiDARs`);
  return kept;
}

/** The returns in metres, from the time in which both sensors ran. */
export function readStretch(given: Stretch, settings: Settings): Stretch {
  const all = SENSORS.map((sensor) => usableFrames(given[sensor], sensor, settings));
  const fromS = Math.max(...all.map((frames) => frames[0].stampS));
  const toS = Math.min(...all.map((frames) => frames.at(-1)!.stampS));
  const [parent, child] = all.map((frames) => frames.filter(({ stampS }) => stampS >= fromS && stampS <= toS));
  if (Math.min(parent.length, child.length) >= MIN_FRAMES) return { parent, child };
  const [ofParent, ofChild] = all.map(
    (frames) => `${frames[0].stampS.toFixed(1)} to ${frames.at(-1)!.stampS.toFixed(1)} s`,
  );
  throw new InputError(
    `the parent's stamps run from ${ofParent} and the child's from ${ofChild}: both must record at once, by one clock`,
  );
}
