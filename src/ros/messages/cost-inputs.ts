import type { LocateResult } from "../../core/certificate/result.js";
import { VOID_SIZE } from "../../core/scan/voids.js";
import type { CertificateMessage } from "./certificate.js";
import type { Fields, Header } from "./types.js";

/** msg/CostInputs.msg describes each field. The voids are plain arrays, since rclnodejs builds nested messages slowly. */
export type CostInputsMessage = Fields<"header", Header> &
  Fields<"scan_frame_id" | "cells_hash", string> &
  Fields<"seconds_total" | "stray_radius_m" | "lead" | "unlisted_lower_bound", number> &
  Fields<"front_fraction" | "intrusion" | "min_inlier_fraction" | "min_front_fraction" | "max_cost_share", number> &
  Fields<"ray_origins" | "void_centres" | "void_radii_m" | "void_depths_m" | "void_weights", ArrayLike<number>> &
  Fields<"fits", boolean>;

function columnsOf(voids: Float64Array, ...columns: number[]): Float64Array {
  return voids.filter((_, at) => columns.includes(at % VOID_SIZE));
}

/** Positions stay in the scan's frame, as the certificate's sample does, whichever frame's pose that reports. */
export function costInputsFromResult(result: LocateResult, sent: CertificateMessage): CostInputsMessage {
  const { certificate, fit, voids } = result;
  return {
    header: sent.header,
    scan_frame_id: sent.scan_frame_id,
    seconds_total: sent.seconds_total,
    cells_hash: certificate.cellsHash ?? "",
    stray_radius_m: certificate.strayRadiusM,
    ray_origins: new Float64Array(result.rayOrigins),
    void_centres: columnsOf(voids, 0, 1, 2),
    void_radii_m: columnsOf(voids, 3),
    void_depths_m: columnsOf(voids, 4),
    void_weights: columnsOf(voids, 5),
    lead: certificate.lead,
    unlisted_lower_bound: certificate.unlistedLowerBound,
    front_fraction: fit.frontFraction,
    intrusion: fit.intrusion,
    min_inlier_fraction: fit.minInlierFraction,
    min_front_fraction: fit.minFrontFraction,
    max_cost_share: fit.maxCostShare,
    fits: fit.fits,
  };
}

export function belongsTo(inputs: CostInputsMessage, certificate: CertificateMessage): boolean {
  const keyOf = ({ header, scan_frame_id, seconds_total }: CostInputsMessage | CertificateMessage): string =>
    JSON.stringify([header.stamp.sec, header.stamp.nanosec, header.frame_id, scan_frame_id, seconds_total]);
  return keyOf(inputs) === keyOf(certificate);
}
