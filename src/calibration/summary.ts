// A calibration in words, for the command and for the node's log alike.
import { fixed } from "../core/certificate/figures.js";
import { describeSlide } from "../core/certificate/reason.js";
import type { Slide } from "../core/certificate/result.js";
import type { Pose } from "../core/geometry/pose.js";
import { degFromRad, quaternionFromRotation, rollPitchYawRad } from "../core/geometry/rotation.js";
import { equationOf, publisherCommand, urdfOrigin } from "./link-text.js";
import { motionRows } from "./motion/wording.js";
import { type CalibrationRecord, linkToPublish } from "./record.js";
import type { Calibration } from "./result.js";

export type Row = readonly [label: string, text: string];

const named = (names: readonly string[], values: readonly number[], digits: number, unit: string): string =>
  values.map((value, i) => `${names[i]} ${fixed(value, digits)}`).join("  ") + unit;

export function poseRows({ translation, rotation }: Pose): Row[] {
  const { x, y, z, w } = quaternionFromRotation(rotation);
  return [
    ["t", named([..."xyz"], translation, 4, " m")],
    ["R", named(["roll", "pitch", "yaw"], rollPitchYawRad(rotation).map(degFromRad), 2, " deg")],
    ["quaternion", named([..."xyzw"], [x, y, z, w], 6, "")],
  ];
}

export function sigmaRow({ positionM, rotationDeg }: Calibration["uncertainty"]): Row {
  const millimetres = positionM.map((metres) => 1000 * metres);
  return ["1 sigma", `${named([..."xyz"], millimetres, 1, " mm")}, about ${named([..."xyz"], rotationDeg, 3, " deg")}`];
}

const unknownRow = (motions: readonly Slide[]): Row => [
  "unknown",
  `not measured, and given as zero: any ${motions.map(describeSlide).join(", ")}`,
];

/** Empty for a transform that failed a check, so that nobody copies its numbers. */
export function transformRows(calibration: Calibration, { sensors }: CalibrationRecord): Row[] {
  const { refusal, uncertainty, overlap, fit, freeSpaceConflict, unknown } = calibration;
  if (refusal && refusal.cause !== "unproved") return [];
  return [
    ["equation", equationOf(sensors)],
    ...poseRows(sensors.parentFromChild),
    sigmaRow(uncertainty),
    ...(unknown ? [unknownRow(unknown)] : []),
    ["overlap", `${fixed(100 * overlap, 0)}% of the child, RMSE ${fixed(fit.rmseM, 4)} m`],
    [
      "free space",
      freeSpaceConflict === undefined
        ? "not checked"
        : `${fixed(100 * freeSpaceConflict, 1)}% of the surfaces conflict`,
    ],
    ...motionRows(calibration.motion),
  ];
}

/** What to paste, with a line that says where. */
export function usageLines(record: CalibrationRecord): string[] {
  const { root, sensors } = record;
  const link = linkToPublish(record);
  const why = root?.replaces
    ? `TF already joins the sensors. Give its link from ${link.parentFrame} to ${link.childFrame} these values:`
    : root
      ? `${sensors.childFrame} already has a parent in TF, so publish the transform to its root, ${link.childFrame}:`
      : "To publish it:";
  return [
    why,
    `  ${publisherCommand(link)}`,
    "Or in the URDF, in the joint between those frames:",
    `  ${urdfOrigin(link)}`,
  ];
}
