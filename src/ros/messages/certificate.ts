import type { LocateResult, Verdict } from "../../core/certificate/result.js";
import { resultAtFrame } from "../../robot/frames/result-at-frame.js";
import { IDENTITY, type Pose } from "../../core/geometry/pose.js";
import { messageFromPose, xyzFromVec3 } from "./geometry.js";
import type { Fields, Header, PoseMessage, Xyz } from "./types.js";

/** In the order of the constants in msg/Certificate.msg. */
export const VERDICTS: readonly Verdict[] = ["undecided", "unique", "ambiguous", "no_match"];

/** msg/Certificate.msg describes each field. */
export type CertificateMessage = Fields<"header", Header> &
  Fields<"child_frame_id" | "scan_frame_id" | "reason" | "objective" | "search" | "map_hash", string> &
  Fields<"pose" | "scan_pose", PoseMessage> &
  Fields<"verdict" | "cutoff_m" | "trim" | "sample_size" | "scans_merged" | "max_tilt_deg" | "fixed_z_m", number> &
  Fields<"upper_bound" | "lower_bound" | "gap" | "tolerance" | "rival_lower_bound" | "margin" | "bar", number> &
  Fields<"radius_m" | "radius_deg" | "position_radius_m" | "inlier_fraction" | "inlier_distance_m" | "rmse_m", number> &
  Fields<"seconds_to_pose" | "seconds_to_verdict" | "seconds_total", number> &
  Fields<"optimal" | "refined", boolean> &
  Fields<"sample" | "up" | "region" | "yaw_deg" | "covariance", ArrayLike<number>> & {
    readonly pivot: Xyz;
    readonly alternatives: readonly { pose: PoseMessage; cost: number }[];
    readonly slides: readonly { kind: number; direction: Xyz }[];
    readonly history: readonly Fields<"seconds" | "upper_bound" | "lower_bound", number>[];
  };

/** The frame whose pose is reported. */
export interface ChildFrame {
  readonly id: string;
  readonly scanFromChild: Pose;
}

/** rclnodejs builds nested messages slowly, and on the main thread. */
const MAX_HISTORY = 32;

function thinned<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

export function messageFromResult(
  result: LocateResult,
  scan: Header,
  mapFrameId: string,
  child: ChildFrame = { id: scan.frame_id, scanFromChild: IDENTITY },
): CertificateMessage {
  const { certificate, fit, seconds } = result;
  const { domain } = certificate;
  const atChild = resultAtFrame(result, child.scanFromChild);
  return {
    header: { stamp: scan.stamp, frame_id: mapFrameId },
    child_frame_id: child.id,
    pose: messageFromPose(atChild.mapFromFrame),
    verdict: VERDICTS.indexOf(result.verdict),
    reason: result.reason,
    scan_frame_id: scan.frame_id,
    scan_pose: messageFromPose(result.mapFromScan),
    objective: certificate.objective,
    cutoff_m: certificate.cutoffM,
    trim: certificate.trim,
    sample_size: certificate.sampleSize,
    sample: new Float64Array(result.sample),
    map_hash: certificate.mapHash,
    scans_merged: certificate.scansMerged,
    search: certificate.search,
    up: domain.up ?? [],
    max_tilt_deg: certificate.search === "full" ? 180 : (domain.maxTiltDeg ?? 0),
    region: domain.region ?? [],
    yaw_deg: domain.yawDeg ?? [],
    fixed_z_m: domain.fixedZM ?? 0,
    upper_bound: certificate.upperBound,
    lower_bound: certificate.lowerBound,
    gap: certificate.gap,
    tolerance: certificate.tolerance,
    optimal: certificate.optimal,
    pivot: xyzFromVec3(certificate.pivot),
    radius_m: certificate.radiusM,
    radius_deg: certificate.radiusDeg,
    position_radius_m: atChild.positionRadiusM,
    rival_lower_bound: certificate.rivalLowerBound,
    margin: certificate.margin,
    bar: certificate.bar,
    alternatives: atChild.alternatives.map(({ mapFromFrame, cost }) => ({ pose: messageFromPose(mapFromFrame), cost })),
    slides: result.slides.map(({ kind, direction }) => ({
      kind: kind === "rotation" ? 1 : 0,
      direction: xyzFromVec3(direction),
    })),
    inlier_fraction: fit.inlierFraction,
    inlier_distance_m: fit.inlierDistanceM,
    rmse_m: fit.rmseM,
    refined: result.refined,
    covariance: atChild.covariance,
    seconds_to_pose: seconds.toPose,
    seconds_to_verdict: seconds.toVerdict,
    seconds_total: seconds.total,
    history: thinned(result.history, MAX_HISTORY).map(({ seconds, upperBound, lowerBound }) => ({
      seconds,
      upper_bound: upperBound,
      lower_bound: lowerBound,
    })),
  };
}
