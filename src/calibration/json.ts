import { type JsonOptions, jsonFromResult } from "../core/certificate/json.js";
import { matrixFromPose } from "../core/geometry/pose.js";
import { equationOf, publisherCommand, urdfOrigin } from "./link-text.js";
import { motionFields } from "./motion/wording.js";
import { type CalibrationRecord, type FrameLink, linkToPublish, type RootLink } from "./record.js";
import type { Calibration } from "./result.js";

export const jsonFromFrames = (link: FrameLink): object => ({
  parent_frame: link.parentFrame,
  child_frame: link.childFrame,
  equation: equationOf(link),
});

export const jsonFromUncertainty = ({ positionM, rotationDeg }: Calibration["uncertainty"]): object => ({
  position_m: positionM,
  rotation_deg: rotationDeg,
});

export const jsonFromRoot = (root: RootLink): object => ({
  parent_frame: root.parentFrame,
  child_frame: root.childFrame,
  parent_from_child: matrixFromPose(root.parentFromChild),
  replaces: root.replaces,
});

/** The transform between the two clouds, with its checks and its certificate. */
export function jsonFromEvidence(
  calibration: Calibration,
  { sensors }: CalibrationRecord,
  { audit }: Pick<JsonOptions, "audit">,
): Record<string, unknown> {
  const { accepted, refusal, overlap, freeSpaceConflict, uncertainty, unknown } = calibration;
  return {
    ...jsonFromFrames(sensors),
    accepted,
    refusal: refusal?.cause ?? null,
    ...jsonFromResult(calibration, { audit, poseKey: "parent_from_child" }),
    overlap,
    free_space_conflict: freeSpaceConflict ?? null,
    uncertainty: jsonFromUncertainty(uncertainty),
    ...(unknown && { unknown }),
    ...motionFields(calibration.motion),
  };
}

/** A calibration as `--json` prints it. What is meant for pasting is left out unless it was accepted. */
export function jsonFromCalibration(
  calibration: Calibration,
  record: CalibrationRecord,
  options: Pick<JsonOptions, "audit"> = {},
): Record<string, unknown> {
  const link = linkToPublish(record);
  return {
    ...jsonFromEvidence(calibration, record, options),
    ...(record.root && { root_link: jsonFromRoot(record.root) }),
    ...(calibration.accepted && { static_transform_publisher: publisherCommand(link), urdf_origin: urdfOrigin(link) }),
  };
}
