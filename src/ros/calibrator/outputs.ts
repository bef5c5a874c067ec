import { resolve } from "node:path";
import { linkToPublish } from "../../calibration/record.js";
import type { RigRecord } from "../../calibration/rig/record.js";
import { saveCalibration } from "../../io/stored/calibration-file.js";
import { writeWhole } from "../../io/stored/write-whole.js";
import { encodePcd } from "../../io/formats/write-pcd.js";
import type { Points } from "../../core/geometry/vector.js";
import { LATCHED } from "../graph/qos.js";
import type { RosNode } from "../graph/ros-node.js";
import { messageFromPoints } from "../messages/cloud.js";
import { messageFromPose } from "../messages/geometry.js";
import type { Time } from "../messages/types.js";
import type { CalibratorParameters } from "./parameter-table.js";

/** A calibration that may be used. Two sensors are a rig with one mount. */
export interface Accepted {
  readonly record: RigRecord;
  /** In the parent's frame. */
  readonly mergedCloud: () => Points;
}

export async function saveFiles(
  node: RosNode,
  { record, mergedCloud }: Accepted,
  { output, merged, overwrite }: CalibratorParameters,
): Promise<void> {
  if (output) await saveCalibration(output, record, { overwrite });
  if (merged) await writeWhole(merged, encodePcd(mergedCloud()), overwrite);
  for (const path of [output, merged]) if (path) node.log.say("info", `Saved ${resolve(path)}`);
}

/** In one message, since a latched topic keeps only the last. */
export function broadcast(node: RosNode, stamp: Time, { mounts }: RigRecord): void {
  const transforms = mounts.map(linkToPublish).map(({ parentFrame, childFrame, parentFromChild }) => {
    const { position: translation, orientation: rotation } = messageFromPose(parentFromChild);
    const header = { stamp, frame_id: parentFrame };
    return { header, child_frame_id: childFrame, transform: { translation, rotation } };
  });
  node.publisher("tf2_msgs/msg/TFMessage", "/tf_static", LATCHED).publish({ transforms });
  for (const mount of mounts) {
    const { parentFrame, childFrame } = linkToPublish(mount);
    node.log.say("info", `Publishing ${parentFrame} to ${childFrame} on /tf_static.`);
    if (mount.root?.replaces)
      node.log.say(
        "warn",
        "TF had this link when it was calibrated. Remove it at its source, or the two will compete.",
      );
  }
}

export function showMerged(node: RosNode, stamp: Time, { record, mergedCloud }: Accepted): void {
  const cloud = messageFromPoints({ stamp, frame_id: record.mounts[0].sensors.parentFrame }, mergedCloud());
  node.publisher("sensor_msgs/msg/PointCloud2", "~/merged_points", LATCHED).publish(cloud);
}
