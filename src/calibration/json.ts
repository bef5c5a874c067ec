import { type JsonOptions, jsonFromResult } from "../certificate/json.js";
import { matrixFromPose } from "../geometry/pose.js";
import { equationOf, publisherCommand, urdfOrigin } from "./link-text.js";
import { type CalibrationRecord, linkToPublish } from "./record.js";
import type { Calibration } from "./result.js";

/** A calibration as `--json` prints it. What is meant for pasting is left out unless it was accepted. */
export function jsonFromCalibration(
  calibration: Calibration,
  record: CalibrationRecord,
  { audit }: Pick<JsonOptions, "audit"> = {},
): Record<string, unknown> {
  const { accepted, refusal, overlap, freeSpaceConflict, uncertainty } = calibration;
  const { sensors, root } = record;
  const link = linkToPublish(record);
  return {
    parent_frame: sensors.parentFrame,
    child_frame: sensors.childFrame,
    equation: equationOf(sensors),
    accepted,
    refusal: refusal?.cause ?? null,
    ...jsonFromResult(calibration, { audit, poseKey: "parent_from_child" }),
    overlap,
    free_space_conflict: freeSpaceConflict ?? null,
    uncertainty: { position_m: uncertainty.positionM, rotation_deg: uncertainty.rotationDeg },
    ...(root && {
      root_link: {
        parent_frame: root.parentFrame,
        child_frame: root.childFrame,
        parent_from_child: matrixFromPose(root.parentFromChild),
        replaces: root.replaces,
      },
    }),
    ...(accepted && { static_transform_publisher: publisherCommand(link), urdf_origin: urdfOrigin(link) }),
  };
}
