import type { Certificate, DomainLimits, LocateResult } from "../certificate/result.js";
import { mapAxes } from "../geometry/vector.js";
import { type CertificateMessage, VERDICTS } from "../ros/messages/certificate.js";
import { poseFromMessage, vec3FromXyz } from "../ros/messages/geometry.js";

function domainFrom({ search, up, max_tilt_deg, region, yaw_deg, fixed_z_m }: CertificateMessage): DomainLimits {
  return {
    up: up.length > 0 ? mapAxes((axis) => up[axis]) : undefined,
    maxTiltDeg: search === "upright" ? max_tilt_deg : undefined,
    region: region.length > 0 ? Array.from(region) : undefined,
    yawDeg: yaw_deg.length > 0 ? [yaw_deg[0], yaw_deg[1]] : undefined,
    fixedZM: search === "planar" ? fixed_z_m : undefined,
  };
}

function certificateFrom(message: CertificateMessage): Certificate {
  const { trim, gap, tolerance, optimal, margin, bar } = message;
  return {
    ...{ trim, gap, tolerance, optimal, margin, bar },
    search: message.search as Certificate["search"],
    objective: message.objective as Certificate["objective"],
    cutoffM: message.cutoff_m,
    sampleSize: message.sample_size,
    upperBound: message.upper_bound,
    lowerBound: message.lower_bound,
    pivot: vec3FromXyz(message.pivot),
    radiusM: message.radius_m,
    radiusDeg: message.radius_deg,
    positionRadiusM: message.position_radius_m,
    rivalLowerBound: message.rival_lower_bound,
    unlistedLowerBound: message.rival_lower_bound,
    lead: 0,
    strayRadiusM: 0,
    domain: domainFrom(message),
    mapHash: message.map_hash,
    scansMerged: message.scans_merged,
  };
}

/** For a node without a `base_frame_id`, whose poses are the sensor's own. */
export function resultFromMessage(message: CertificateMessage): LocateResult {
  return {
    verdict: VERDICTS[message.verdict],
    reason: message.reason,
    mapFromScan: poseFromMessage(message.pose),
    certificate: certificateFrom(message),
    fit: {
      inlierFraction: message.inlier_fraction,
      inlierDistanceM: message.inlier_distance_m,
      rmseM: message.rmse_m,
      frontFraction: message.inlier_fraction,
      intrusion: 0,
      minInlierFraction: 0,
      maxIntrusion: Infinity,
      fits: VERDICTS[message.verdict] !== "no_match",
    },
    covariance: Array.from(message.covariance),
    refined: message.refined,
    alternatives: message.alternatives.map(({ pose, cost }) => ({ mapFromScan: poseFromMessage(pose), cost })),
    slides: message.slides.map(({ kind, direction }) => ({
      kind: kind === 1 ? "rotation" : "translation",
      direction: vec3FromXyz(direction),
    })),
    seconds: { toPose: message.seconds_to_pose, toVerdict: message.seconds_to_verdict, total: message.seconds_total },
    history: message.history.map(({ seconds, upper_bound, lower_bound }) => ({
      seconds,
      upperBound: upper_bound,
      lowerBound: lower_bound,
    })),
    sample: Float64Array.from(message.sample),
    rayOrigins: new Float64Array(message.sample.length),
    voids: new Float64Array(0),
  };
}
