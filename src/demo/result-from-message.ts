import type { Certificate, DomainLimits, LocateResult } from "../certificate/result.js";
import { mapAxes } from "../geometry/vector.js";
import { type CertificateMessage, VERDICTS } from "../ros/messages/certificate.js";
import type { CostInputsMessage } from "../ros/messages/cost-inputs.js";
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

function certificateFrom(message: CertificateMessage, inputs: CostInputsMessage): Certificate {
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
    unlistedLowerBound: inputs.unlisted_lower_bound,
    lead: inputs.lead,
    ...(inputs.cells_hash !== "" && { cellsHash: inputs.cells_hash }),
    strayRadiusM: inputs.stray_radius_m,
    domain: domainFrom(message),
    mapHash: message.map_hash,
    scansMerged: message.scans_merged,
  };
}

function voidsFrom({ void_centres, void_radii_m, void_depths_m, void_weights }: CostInputsMessage): Float64Array {
  const rows = Array.from(void_radii_m, (radiusM, i) => [
    ...mapAxes((axis) => void_centres[3 * i + axis]),
    ...[radiusM, void_depths_m[i], void_weights[i]],
  ]);
  return Float64Array.from(rows.flat());
}

/** For a node without a `base_frame_id`, whose poses are the sensor's own. */
export function resultFromMessage(message: CertificateMessage, inputs: CostInputsMessage): LocateResult {
  return {
    verdict: VERDICTS[message.verdict],
    reason: message.reason,
    mapFromScan: poseFromMessage(message.pose),
    certificate: certificateFrom(message, inputs),
    fit: {
      inlierFraction: message.inlier_fraction,
      inlierDistanceM: message.inlier_distance_m,
      rmseM: message.rmse_m,
      frontFraction: inputs.front_fraction,
      intrusion: inputs.intrusion,
      minInlierFraction: inputs.min_inlier_fraction,
      minFrontFraction: inputs.min_front_fraction,
      maxCostShare: inputs.max_cost_share,
      fits: inputs.fits,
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
    rayOrigins: Float64Array.from(inputs.ray_origins),
    voids: voidsFrom(inputs),
  };
}
