// From captures to a calibration, told in the log. Each gives what may be used, or the reason why nothing may.
import { calibrate, type CalibrateOptions } from "../../calibration/calibrate.js";
import type { Capture } from "../../calibration/captures.js";
import { calibrateFromMotion } from "../../calibration/motion/calibrate-from-motion.js";
import type { Stretch } from "../../calibration/motion/result.js";
import { mergedCloud } from "../../calibration/outcome.js";
import { type CalibrationRecord, recordOf } from "../../calibration/record.js";
import type { Calibration } from "../../calibration/result.js";
import { calibrateRig } from "../../calibration/rig/calibrate-rig.js";
import { mergedRigCloud } from "../../calibration/rig/merged-cloud.js";
import { checkTree, rigOfPair, rigRecordOf } from "../../calibration/rig/record.js";
import { rigSections, rigUsageLines } from "../../calibration/rig/summary.js";
import { type Row, transformRows, usageLines } from "../../calibration/summary.js";
import { InputError } from "../../core/errors/input-error.js";
import type { TransformBuffer } from "../../robot/frames/transform-buffer.js";
import type { Log } from "../graph/log.js";
import type { Accepted } from "./outputs.js";
import type { Heard } from "./rig-listener.js";

export interface Job {
  /** The parent's is the first. */
  readonly frames: readonly string[];
  readonly options: CalibrateOptions;
  readonly transforms: TransformBuffer;
  readonly log: Log;
}

const WITHOUT_PROOF = " Or use it as it is with accept:=fits.";

const rowLine = ([label, text]: Row): string => `  ${label.padEnd(10)}  ${text}`;

function reportPair(log: Log, calibration: Calibration, record: CalibrationRecord): void {
  const { accepted, verdict, reason, certificate } = calibration;
  const rows = transformRows(calibration, record);
  if (rows.length === 0) return;
  const { upperBound, lowerBound, rivalLowerBound } = certificate;
  const [cost, any, elsewhere] = [upperBound, lowerBound, rivalLowerBound].map((bound) => bound.toPrecision(4));
  rows.push(["cost", `${cost} m², with lower bounds of ${any} for any pose and ${elsewhere} for another place`]);
  const lines = [
    accepted ? `${verdict}: ${reason}` : `Not proved (${verdict}):`,
    ...rows.map(rowLine),
    ...(accepted ? usageLines(record) : []),
  ];
  log.say(verdict === "unique" ? "info" : "warn", lines.join("\n"));
}

export async function solvePair(given: Capture[] | Stretch, job: Job): Promise<Accepted | string> {
  const [parentFrame, childFrame] = job.frames;
  if (parentFrame === childFrame) {
    throw new InputError(`Both clouds are in the frame ${parentFrame}. Name the child's with child_frame_id.`);
  }
  const { freeSpace, ...rest } = job.options;
  const calibration = await (Array.isArray(given)
    ? calibrate(given, { ...rest, freeSpace })
    : calibrateFromMotion(given, rest));
  const record = recordOf(calibration, { parentFrame, childFrame }, job.transforms);
  reportPair(job.log, calibration, record);
  if (!calibration.accepted) return calibration.reason + (calibration.lacksOnlyProof ? WITHOUT_PROOF : "");
  return { record: rigOfPair(record), mergedCloud: () => mergedCloud(calibration) };
}

export async function solveRig(heard: readonly Heard[], job: Job): Promise<Accepted | string> {
  const { frames, options, transforms, log } = job;
  if (frames.includes("") || new Set(frames).size < frames.length)
    throw new InputError(`Each sensor needs a frame of its own, not ${JSON.stringify(frames)}. Name them with rig.`);
  checkTree(frames, transforms);
  const captures = heard.map((sensors) => Object.fromEntries(sensors.map((clouds, i) => [frames[i], clouds])));
  const rig = await calibrateRig(captures, { ...options, parentFrame: frames[0] });
  const record = rig.accepted ? rigRecordOf(rig, transforms) : undefined;
  const lines = [
    ...(record ? [`${rig.verdict}: ${rig.reason}`] : []),
    ...rigSections(rig).flatMap(({ title, rows }) => [`${title}:`, ...rows.map(rowLine)]),
    ...(record ? rigUsageLines(record) : []),
  ];
  log.say(rig.verdict === "unique" ? "info" : "warn", lines.join("\n"));
  if (!record) return rig.reason + (rig.refusal?.cause === "unproved" ? WITHOUT_PROOF : "");
  return { record, mergedCloud: () => mergedRigCloud(rig) };
}
