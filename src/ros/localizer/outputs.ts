import type { LocateResult } from "../../core/certificate/result.js";
import type { Localizer } from "../../core/engine/localizer.js";
import { type Pose, transformPoints } from "../../core/geometry/pose.js";
import { radFromDeg } from "../../core/geometry/rotation.js";
import { thinPoints } from "../../core/geometry/statistics.js";
import type { Points } from "../../core/geometry/vector.js";
import { LATCHED, RELIABLE } from "../graph/qos.js";
import type { RosNode } from "../graph/ros-node.js";
import type { CertificateMessage } from "../messages/certificate.js";
import { messageFromPoints } from "../messages/cloud.js";
import { costInputsFromResult } from "../messages/cost-inputs.js";
import { messageFromPose } from "../messages/geometry.js";
import type { Header } from "../messages/types.js";

/** Enough to look at, and little enough to publish from the main thread. */
const MAX_MAP_POINTS = 300_000;
const MAX_ALIGNED_POINTS = 20_000;

/** The least deviations of a seed, in x, y, z, roll, pitch and yaw. With less, a filter stops listening to its sensors. */
const SEED_FLOOR = [0.25, 0.25, 0.25, ...[5, 5, 5].map(radFromDeg)];

export interface Outputs {
  showMap(header: Header, localizer: Localizer): void;
  /** For every scan that was searched. */
  showResult(certificate: CertificateMessage, scan: Points, result: LocateResult): void;
  /** For accepted results, or in track mode for tracked scans. */
  sendPose(found: Pick<CertificateMessage, "header" | "pose" | "covariance">): void;
  /** Beside a pose that is not the last fit's. */
  sendLastFit(header: Header, mapFromBase: Pose): void;
  /** Resets the robot's own localizer. */
  sendSeed(header: Header, mapFromBase: Pose, covariance?: ArrayLike<number>): void;
}

export function advertiseOutputs(node: RosNode): Outputs {
  // A recovery sends one and then falls silent, and whoever looks later wants to see it.
  const kept = { ...RELIABLE, latched: true };
  const certificates = node.publisher("goicp_localizer/msg/Certificate", "~/certificate", kept);
  const costInputs = node.publisher("goicp_localizer/msg/CostInputs", "~/cost_inputs", kept);
  const poses = node.publisher("geometry_msgs/msg/PoseStamped", "~/pose");
  const posesWithCovariance = node.publisher("geometry_msgs/msg/PoseWithCovarianceStamped", "~/pose_with_covariance");
  const lastFits = node.publisher("geometry_msgs/msg/PoseStamped", "~/last_fit");
  const map = node.publisher("sensor_msgs/msg/PointCloud2", "~/map", LATCHED);
  const aligned = node.publisher("sensor_msgs/msg/PointCloud2", "~/aligned_points");
  const alternatives = node.publisher("geometry_msgs/msg/PoseArray", "~/alternatives");
  const seeds = node.publisher("geometry_msgs/msg/PoseWithCovarianceStamped", "initialpose");
  return {
    showMap: (header, localizer) => map.publish(messageFromPoints(header, localizer.mapPoints(MAX_MAP_POINTS))),

    showResult(certificate, scan, result) {
      const { header } = certificate;
      costInputs.publish(costInputsFromResult(result, certificate));
      certificates.publish(certificate);
      // Sent when empty too, which clears the last scan's from the display.
      alternatives.publish({ header, poses: certificate.alternatives.map(({ pose }) => pose) });
      if (aligned.subscriptionCount === 0) return;
      const shown = thinPoints(scan, MAX_ALIGNED_POINTS);
      aligned.publish(messageFromPoints(header, transformPoints(result.mapFromScan, shown)));
    },

    sendPose({ header, pose, covariance }) {
      poses.publish({ header, pose });
      posesWithCovariance.publish({ header, pose: { pose, covariance } });
    },

    sendLastFit: (header, mapFromBase) => lastFits.publish({ header, pose: messageFromPose(mapFromBase) }),

    sendSeed(header, mapFromBase, fitCovariance) {
      // Raising the diagonal alone keeps the matrix positive definite.
      const covariance = Array.from({ length: 36 }, (_, i) => {
        const fitted = fitCovariance?.[i] ?? 0;
        return i % 7 === 0 ? Math.max(fitted, SEED_FLOOR[i / 7] ** 2) : fitted;
      });
      seeds.publish({ header, pose: { pose: messageFromPose(mapFromBase), covariance } });
    },
  };
}
