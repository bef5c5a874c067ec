// A rig's clouds as given, checked, in metres and in the sensors' order.
import { checkPoints, inMetres } from "../../core/engine/inputs.js";
import { InputError } from "../../core/errors/input-error.js";
import { joinClouds, pickPoints } from "../../core/geometry/statistics.js";
import type { Points } from "../../core/geometry/vector.js";
import { usableIndices } from "../../core/scan/usable-points.js";
import type { Settings } from "../../core/settings/settings.js";
import { type Capture, isInOwnPlane, isSparse } from "../captures.js";
import type { Ends } from "./graph.js";

/** What the sensors saw while the rig stood in one place, by the names of their frames: one cloud each, or several. */
export type RigCapture = Readonly<Record<string, Points | readonly Points[]>>;

export interface SensorClouds {
  readonly frame: string;
  /** The frames of each capture. */
  readonly captures: readonly (readonly Points[])[];
  /** The returns of each capture's first frame. */
  readonly shown: Points;
}

/** Throws unless these can be the frames of a rig. */
export function checkFrameNames(frames: readonly string[]): void {
  if (frames.length < 3)
    throw new InputError(`A rig has three sensors or more, not ${frames.length}. Calibrate two as a pair.`);
  const odd = frames.find((frame) => frame === "" || /\p{Cc}/u.test(frame));
  if (odd !== undefined) throw new InputError(`${JSON.stringify(odd)} cannot be a frame's name.`);
  const twice = frames.find((frame, i) => frames.indexOf(frame) < i);
  if (twice !== undefined) throw new InputError(`Two sensors are in the frame ${twice}. Give each a name of its own.`);
}

function returnsOf(points: Points, what: string, settings: Settings): Points {
  try {
    return pickPoints(points, usableIndices(points, settings));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace("scan", () => what)) : error;
  }
}

function readSensor(given: readonly RigCapture[], frame: string, scale: number, settings: Settings): SensorClouds {
  const what = `sensor ${frame}`;
  const captures = given.map((capture, index) => {
    const frames = Object.hasOwn(capture, frame) ? [capture[frame]].flat() : [];
    if (frames.length === 0) throw new InputError(`capture ${index + 1} has no cloud of the ${what}`);
    for (const points of frames) checkPoints(points, what);
    return frames.map((points) => inMetres(points, scale));
  });
  const firsts = captures.map(([first]) => returnsOf(first, what, settings));
  if (firsts.some(isInOwnPlane))
    throw new InputError(`the ${what} gives flat scans, and a rig is fitted on surfaces. Calibrate it in a pair.`);
  const sparse = firsts.find(isSparse);
  if (sparse) {
    throw new InputError(
      `the ${what} has only ${sparse.length / 3} usable points, and a rig is fitted on surfaces. Calibrate it as the child of a pair.`,
    );
  }
  return { frame, captures, shown: joinClouds(firsts) };
}

/** The parent comes first. */
export function readRig(given: readonly RigCapture[], parent: string | undefined, settings: Settings): SensorClouds[] {
  if (given.length === 0) throw new InputError("there are no captures");
  const frames = [...new Set(given.flatMap((capture) => Object.keys(capture)))];
  checkFrameNames(frames);
  const first = parent ?? frames[0];
  if (!frames.includes(first)) throw new InputError(`parentFrame must be one of ${frames.join(", ")}, not ${first}.`);
  return [first, ...frames.filter((frame) => frame !== first)].map((frame) =>
    readSensor(given, frame, frame === first ? settings.mapScale : settings.scanScale, settings),
  );
}

export const capturesOfPair = (sensors: readonly SensorClouds[], { parent, child }: Ends): Capture[] =>
  sensors[parent].captures.map((frames, index) => ({ parent: frames, child: sensors[child].captures[index] }));
