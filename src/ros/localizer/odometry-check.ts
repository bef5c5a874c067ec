import type { Context } from "./context.js";
import type { MapToOdom } from "./map-to-odom.js";
import type { ArrivedScan } from "./scan-intake.js";

/** Says in the diagnostics what is lost for want of odometry. */
export function checkOdometry(
  { diagnostics, parameters }: Context,
  mapToOdom: MapToOdom,
  scan: ArrivedScan,
  hasOdometry: boolean,
): void {
  const { tfBroadcast, mode, odomFrameId } = parameters.values;
  if (tfBroadcast && mode !== "track" && !scan.baseFrameId) {
    const message = "tf_broadcast sends nothing while base_frame_id is empty. Set that.";
    return diagnostics.problem("odometry", "warn", message);
  }
  if (hasOdometry) return diagnostics.set("odometry", "ok", "In TF.");
  if (mapToOdom.sendsBase(scan))
    return diagnostics.set(
      "odometry",
      "ok",
      "Not in TF, so the scans alone carry the pose, which is sent to the base.",
    );
  const sends = tfBroadcast || mode === "track";
  if (!sends && mode !== "recover") return diagnostics.set("odometry", "ok", "Not in TF, and not needed.");
  const loss = sends ? "no transform from the map is sent or corrected" : "the scans alone carry the pose";
  const message = `TF has no "${odomFrameId}" at the scans' stamps, so ${loss}. Publish odometry, or set odom_frame_id.`;
  diagnostics.problem("odometry", "warn", message);
}
