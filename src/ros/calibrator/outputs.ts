import { resolve } from "node:path";
import { mergedCloud } from "../../calibration/outcome.js";
import { type CalibrationRecord, linkToPublish } from "../../calibration/record.js";
import type { Calibration } from "../../calibration/result.js";
import { saveCalibration } from "../../files/calibration-file.js";
import { writeWhole } from "../../files/write-whole.js";
import { encodePcd } from "../../formats/write-pcd.js";
import { LATCHED } from "../graph/qos.js";
import type { RosNode } from "../graph/ros-node.js";
import { messageFromPoints } from "../messages/cloud.js";
import { messageFromPose } from "../messages/geometry.js";
import type { Time } from "../messages/types.js";
import type { CalibratorParameters } from "./parameter-table.js";

export async function saveFiles(
  node: RosNode,
  calibration: Calibration,
  record: CalibrationRecord,
  { output, merged, overwrite }: CalibratorParameters,
): Promise<void> {
  if (output) await saveCalibration(output, record, { overwrite });
  if (merged) await writeWhole(merged, encodePcd(mergedCloud(calibration)), overwrite);
  for (const path of [output, merged]) if (path) node.log.say("info", `Saved ${resolve(path)}`);
}

export function broadcast(node: RosNode, stamp: Time, record: CalibrationRecord): void {
  const { parentFrame, childFrame, parentFromChild } = linkToPublish(record);
  const { position: translation, orientation: rotation } = messageFromPose(parentFromChild);
  const header = { stamp, frame_id: parentFrame };
  const transforms = [{ header, child_frame_id: childFrame, transform: { translation, rotation } }];
  node.publisher("tf2_msgs/msg/TFMessage", "/tf_static", LATCHED).publish({ transforms });
  node.log.say("info", `Publishing ${parentFrame} to ${childFrame} on /tf_static.`);
  if (record.root?.replaces)
    node.log.say("warn", "TF had this link when it was calibrated. Remove it at its source, or the two will compete.");
}

export function showMerged(node: RosNode, stamp: Time, calibration: Calibration, frame_id: string): void {
  const cloud = messageFromPoints({ stamp, frame_id }, mergedCloud(calibration));
  node.publisher("sensor_msgs/msg/PointCloud2", "~/merged_points", LATCHED).publish(cloud);
}
