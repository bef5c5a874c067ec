// A rig's calibration in words, for the command and for the node's log alike.
import { fixed } from "../../core/certificate/figures.js";
import { equationOf, publisherCommand, urdfJoint } from "../link-text.js";
import { linkToPublish } from "../record.js";
import { poseRows, type Row, sigmaRow } from "../summary.js";
import type { RigRecord } from "./record.js";
import { describeGap } from "./refusals.js";
import type { RigCalibration, RigPair } from "./result.js";

export interface Section {
  readonly title: string;
  readonly rows: readonly Row[];
}

function pairRow({ parentFrame, childFrame, calibration, jointFitShift }: RigPair): Row {
  const { refusal, verdict, overlap, lacksOnlyProof } = calibration;
  const passed = lacksOnlyProof ? `passed the checks, not proved (${verdict})` : verdict;
  const facts =
    refusal && !lacksOnlyProof ? [`refused (${refusal.cause})`] : [passed, `overlap ${fixed(100 * overlap, 0)}%`];
  const shift = jointFitShift && `${fixed(jointFitShift.metres, 4)} m and ${fixed(jointFitShift.degrees, 3)}°`;
  return [
    `${childFrame} in ${parentFrame}`,
    [...facts, shift ? `the joint fit is ${shift} from it` : "not used"].join(", "),
  ];
}

export function rigSections({ parentFrame, sensors, pairs, loops, accepted }: RigCalibration): Section[] {
  const poses = sensors.map(({ frame, parentFromChild, uncertainty }): Section => {
    const equation = equationOf({ parentFrame, childFrame: frame, parentFromChild });
    return {
      title: `${frame} in ${parentFrame}, from the joint fit`,
      rows: [["equation", equation], ...poseRows(parentFromChild), sigmaRow(uncertainty)],
    };
  });
  const loopRows = loops.map(({ frames, error, limit }): Row => [
    [...frames, frames[0]].join(" > "),
    `misses by ${describeGap(error)}, of ${describeGap(limit)} allowed`,
  ]);
  if (accepted && loops.length === 0) loopRows.push(["none", "so no pair is checked by the others"]);
  return [
    { title: "Pairs, each with the verdict on its own transform", rows: pairs.map(pairRow) },
    ...(loopRows.length > 0 ? [{ title: "Loops, before the joint fit", rows: loopRows }] : []),
    ...poses,
  ];
}

export const urdfLines = ({ mounts }: RigRecord): string[] => mounts.map(linkToPublish).flatMap(urdfJoint);

/** What to paste, with lines that say where. */
export function rigUsageLines(record: RigRecord): string[] {
  const notes = record.mounts.flatMap(({ root, sensors }) => {
    if (!root) return [];
    return root.replaces
      ? `TF already has a link from ${root.parentFrame} to ${root.childFrame}. Give it the values below.`
      : `${sensors.childFrame} already has a parent in TF, so its root, ${root.childFrame}, is placed.`;
  });
  return [
    ...notes,
    "To publish the rig:",
    ...record.mounts.map((mount) => `  ${publisherCommand(linkToPublish(mount))}`),
    "Or in the URDF:",
    ...urdfLines(record).map((line) => `  ${line}`),
  ];
}
