import type { FollowStatus } from "../../robot/following/status.js";
import { messageFromPose } from "../messages/geometry.js";
import type { Context } from "./context.js";
import type { ArrivedScan } from "./scan-intake.js";

/** What the robot's only localizer says of one scan, besides TF. A pose that may not be acted on is not sent. */
export function showTrack(context: Context, scan: ArrivedScan, status: FollowStatus, hasChanged: boolean): void {
  const { node, parameters, diagnostics, outputs } = context;
  const { state, mapFromBase, covariance, agreement, reason } = status;
  const isTracking = state === "tracking";
  if (isTracking) {
    const header = { stamp: scan.header.stamp, frame_id: parameters.values.globalFrameId };
    outputs.sendPose({ header, pose: messageFromPose(mapFromBase!), covariance: covariance! });
  }
  diagnostics.set("recovery", isTracking ? "ok" : "warn", reason, {
    state: isTracking ? "tracking" : "lost",
    believed_inlier_fraction: agreement?.onMap.toFixed(2) ?? "none",
    follower: state,
  });
  if (hasChanged || !isTracking) node.log.throttled(isTracking ? "info" : "warn", state, `${state}: ${reason}`);
}
