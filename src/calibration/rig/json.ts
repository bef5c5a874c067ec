import type { JsonOptions } from "../../core/certificate/json.js";
import { matrixFromPose } from "../../core/geometry/pose.js";
import { jsonFromEvidence, jsonFromFrames, jsonFromRoot, jsonFromUncertainty } from "../json.js";
import { publisherCommand } from "../link-text.js";
import { linkToPublish, recordOf } from "../record.js";
import type { MountRecord, RigRecord } from "./record.js";
import type { RigCalibration } from "./result.js";
import { urdfLines } from "./summary.js";

function jsonFromMount(mount: MountRecord): object {
  const { sensors, root, uncertainty } = mount;
  return {
    ...jsonFromFrames(sensors),
    parent_from_child: matrixFromPose(sensors.parentFromChild),
    uncertainty: jsonFromUncertainty(uncertainty),
    ...(root && { root_link: jsonFromRoot(root) }),
    static_transform_publisher: publisherCommand(linkToPublish(mount)),
  };
}

/** A rig as `--json` prints it. One that was refused has no record, and so no poses and nothing to paste. */
export function jsonFromRig(
  rig: RigCalibration,
  record: RigRecord | undefined,
  options: Pick<JsonOptions, "audit"> = {},
): Record<string, unknown> {
  const { parentFrame, accepted, refusal, verdict, reason, loops, seconds } = rig;
  return {
    parent_frame: parentFrame,
    accepted,
    refusal: refusal?.cause ?? null,
    refused_frames: refusal?.frames ?? [],
    verdict,
    reason,
    sensors: record?.mounts.map(jsonFromMount) ?? [],
    loops,
    pairs: rig.pairs.map((pair) => ({
      ...jsonFromEvidence(pair.calibration, recordOf(pair.calibration, pair), options),
      joint_fit_shift: pair.jointFitShift ?? null,
    })),
    seconds,
    ...(record && { urdf: urdfLines(record).join("\n") }),
  };
}
