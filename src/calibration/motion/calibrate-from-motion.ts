// Two sensors that never see the same thing at once: track each, map each, register the maps, fit all, check, certify.
import { sideForCount } from "../../core/geometry/voxels.js";
import { InputError } from "../../core/errors/input-error.js";
import { IDENTITY, separation } from "../../core/geometry/pose.js";
import { degFromRad } from "../../core/geometry/rotation.js";
import { quantile, spreadIndices } from "../../core/geometry/statistics.js";
import { mapAxes } from "../../core/geometry/vector.js";
import { compileKernel } from "../../core/wasm/kernel.js";
import { type Matrix6, plus } from "../../robot/matching/uncertainty.js";
import { nowS } from "../../core/solvers/clock.js";
import { DEFAULT_SETTINGS, resolveSettings } from "../../core/settings/resolve.js";
import type { Settings } from "../../core/settings/settings.js";
import { SETTING_NAMES } from "../../core/settings/table.js";
import { calibrate, type CalibrateOptions } from "../calibrate.js";
import type { Calibration, Refusal } from "../result.js";
import { buildOwnMap, cloudOf, joinMaps } from "./joined-maps.js";
import { chooseKeyframes } from "./keyframes.js";
import { type Path, trackPath } from "./path.js";
import { refusalForJoin, refusalForMaps, refusalForPaths } from "./refusals.js";
import type { RigMotion, StampedFrame, Stretch } from "./result.js";
import { readStretch } from "./stretch.js";
import { freedomOf, scopeOf } from "./wording.js";

/** A map is no single view, so it has no free space. The range limits and the scales apply to each frame. */
export type MotionOptions = Omit<CalibrateOptions, "freeSpace">;

const PATCHES_PER_FRAME = 600;
const SURVEYED_FRAMES = 15;
const CUTOFF_IN_SIDES = 1.5;

/** The other options are checked by `calibrate`. */
function settingsIn(options: MotionOptions): Settings {
  const given = SETTING_NAMES.filter((name) => name in options);
  return resolveSettings(Object.fromEntries(given.map((name) => [name, options[name]])));
}

/** The side of a patch that suits a typical frame. */
function sideFor(frames: readonly StampedFrame[]): number {
  const surveyed = spreadIndices(frames.length, SURVEYED_FRAMES);
  return quantile(
    Float64Array.from(surveyed, (i) => sideForCount(frames[i].points, PATCHES_PER_FRAME)),
    0.5,
  );
}

function extentOf({ waypoints }: Path): RigMotion {
  const apart = waypoints.map(({ startFromSensor }) => separation(startFromSensor, IDENTITY));
  return {
    durationS: waypoints.at(-1)!.timeS - waypoints[0].timeS,
    turnDeg: apart.reduce((most, { degrees }) => Math.max(most, degrees), 0),
    travelM: apart.reduce((most, { metres }) => Math.max(most, metres), 0),
  };
}

function refused(calibration: Calibration, refusal: Refusal): Calibration {
  const verdict = calibration.verdict === "unique" ? "undecided" : calibration.verdict;
  return { ...calibration, verdict, refusal, reason: refusal.reason, accepted: false, lacksOnlyProof: false };
}

function delayed(calibration: Calibration, byS: number): Calibration {
  const { toPose, toVerdict, toAnswer, total } = calibration.seconds;
  return {
    ...calibration,
    seconds: { toPose: byS + toPose, toVerdict: byS + toVerdict, toAnswer: byS + toAnswer, total: byS + total },
    history: calibration.history.map((bounds) => ({ ...bounds, seconds: byS + bounds.seconds })),
  };
}

function widened(calibration: Calibration, by: Matrix6): Calibration {
  const covariance = plus(calibration.covariance, by);
  const deviation = (motion: number): number => Math.sqrt(covariance[7 * motion]);
  const uncertainty = {
    positionM: mapAxes(deviation),
    rotationDeg: mapAxes((axis) => degFromRad(deviation(3 + axis))),
  };
  return { ...calibration, covariance, uncertainty };
}

/** Rejects with an `InputError` for bad settings or frames. A stretch that cannot be calibrated gives a `refusal`. */
export async function calibrateFromMotion(given: Stretch, options: MotionOptions = {}): Promise<Calibration> {
  const startS = nowS();
  if ("freeSpace" in options && options.freeSpace !== undefined)
    throw new InputError("freeSpace does not apply to motion, since a map is no single view");
  const stretch = readStretch(given, settingsIn(options));
  const { minRangeM, maxRangeM, mapScale, scanScale } = DEFAULT_SETTINGS;
  const forMaps = { ...options, minRangeM, maxRangeM, mapScale, scanScale, freeSpace: false, onGuess: undefined };
  const register = async (clouds: Calibration["clouds"], more: CalibrateOptions = {}): Promise<Calibration> => {
    const fromS = nowS() - startS;
    const onProgress: CalibrateOptions["onProgress"] = (bounds) =>
      options.onProgress?.({ ...bounds, seconds: fromS + bounds.seconds });
    return delayed(await calibrate(clouds, { ...forMaps, onProgress, ...more }), fromS);
  };
  const withoutProof = { signal: AbortSignal.abort(), onProgress: undefined };

  const kernel = await compileKernel();
  const sidesM = { parent: sideFor(stretch.parent), child: sideFor(stretch.child) };
  const paths = {
    parent: await trackPath(stretch.parent, CUTOFF_IN_SIDES * sidesM.parent, kernel),
    child: await trackPath(stretch.child, CUTOFF_IN_SIDES * sidesM.child, kernel),
  };
  const extent = extentOf(paths.parent);
  const unfit = refusalForPaths(paths, extent);
  if (unfit) {
    const firstFrames = { parent: stretch.parent[0].points, child: stretch.child[0].points };
    return { ...refused(await register(firstFrames, withoutProof), unfit), motion: extent };
  }

  const keyframes = chooseKeyframes(paths);
  const sideM = Math.sqrt(sidesM.parent * sidesM.child);
  const maps = { parent: await buildOwnMap(keyframes.parent, sideM), child: await buildOwnMap(keyframes.child, sideM) };
  const ownClouds = { parent: cloudOf(maps.parent), child: cloudOf(maps.child) };
  const rough = await register(ownClouds, { ...withoutProof, onGuess: options.onGuess });
  const joined = await joinMaps(maps, rough.parentFromChild, paths.parent, sideM);
  // The joint fit bends both maps toward its start, so the maps that each sensor built alone must pass the checks too.
  const early = refusalForMaps(rough) ?? refusalForJoin(joined, joined.parentFromChild);
  const last = await register(joined.clouds, early && withoutProof);
  const ofMaps = refusalForMaps(rough) ?? refusalForMaps(last);
  const refusal = ofMaps ?? refusalForJoin(joined, last.parentFromChild);

  const { clockOffsetS, handEye } = joined;
  const summary = { framesPerMap: keyframes.parent.length, clockOffsetS, handEye, mapsFixFree: !refusal };
  const calibration = refusal ? refused(last, refusal) : widened(last, joined.covariance);
  const reason = [calibration.reason, ...(refusal ? [] : [scopeOf(summary)]), freedomOf(summary)].join(" ");
  return { ...calibration, reason, motion: { ...extent, joined: summary } };
}
