// A calibration in words, for the command and for the node's log alike.
import { fixed } from "../certificate/figures.js";
import type { Pose } from "../geometry/pose.js";
import { degFromRad, quaternionFromRotation, rollPitchYawRad } from "../geometry/rotation.js";
import { equationOf, publisherCommand, urdfOrigin } from "./link-text.js";
import { type CalibrationRecord, linkToPublish } from "./record.js";
import type { Calibration } from "./result.js";

type Row = readonly [label: string, text: string];

const named = (names: readonly string[], values: readonly number[], digits: number, unit: string): string =>
  values.map((value, i) => `${names[i]} ${fixed(value, digits)}`).join("  ") + unit;

function poseRows({ translation, rotation }: Pose): Row[] {
  const { x, y, z, w } = quaternionFromRotation(rotation);
  return [
    ["t", named([..."xyz"], translation, 4, " m")],
    ["R", named(["roll", "pitch", "yaw"], rollPitchYawRad(rotation).map(degFromRad), 2, " deg")],
    ["quaternion", named([..."xyzw"], [x, y, z, w], 6, "")],
  ];
}

/** Empty for a transform that failed a check, so that nobody copies its numbers. */
export function transformRows(calibration: Calibration, { sensors }: CalibrationRecord): Row[] {
  const { refusal, uncertainty, overlap, fit, freeSpaceConflict } = calibration;
  if (refusal && refusal.cause !== "unproved") return [];
  const millimetres = uncertainty.positionM.map((metres) => 1000 * metres);
  return [
    ["equation", equationOf(sensors)],
    ...poseRows(sensors.parentFromChild),
    [
      "1 sigma",
      `${named([..."xyz"], millimetres, 1, " mm")}, about ${named([..."xyz"], uncertainty.rotationDeg, 3, " deg")}`,
    ],
    ["overlap", `${fixed(100 * overlap, 0)}% of the child, RMSE ${fixed(fit.rmseM, 4)} m`],
    [
      "free space",
      freeSpaceConflict === undefined
        ? "not checked"
        : `${fixed(100 * freeSpaceConflict, 1)}% of the surfaces conflict`,
    ],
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
