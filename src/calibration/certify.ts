// Has the engine certify a transform, with the parent as the map and the child as the scan.
import type { LocateResult } from "../core/certificate/result.js";
import type { Localizer, LocateOptions } from "../core/engine/localizer.js";
import { type Pose, separation } from "../core/geometry/pose.js";
import type { Points } from "../core/geometry/vector.js";
import { chanceLead } from "../core/problem/fit-rule.js";
import { DEFAULT_SETTINGS } from "../core/settings/resolve.js";

/** The sample and cost of a pose, with no search. A pose outside the domain comes back moved into it. */
function appraise(localizer: Localizer, child: Points, claim: Pose): Promise<LocateResult> {
  return localizer.locate(child, { claim, signal: AbortSignal.abort() });
}

/** Whether `region`, `up` and the other limits allow the pose. */
export async function isInDomain(localizer: Localizer, child: Points, pose: Pose): Promise<boolean> {
  const { metres, degrees } = separation((await appraise(localizer, child, pose)).mapFromScan, pose);
  return metres < 1e-6 && degrees < 1e-4;
}

/** Points without a partner cost the same at every pose near the right one, so the margin is taken of the rest. */
function inliersMargin(localizer: Localizer, { sample, mapFromScan, certificate }: LocateResult): number {
  const { cutoffM, upperBound, objective } = certificate;
  if (objective !== "truncated" || upperBound === 0) return DEFAULT_SETTINGS.margin;
  const distances = localizer.distancesAt(sample, mapFromScan, 2 * cutoffM);
  const inliersCost = distances.reduce((sum, m) => sum + (m < cutoffM ? m * m : 0), 0) / distances.length;
  return Number(((DEFAULT_SETTINGS.margin * inliersCost) / upperBound).toPrecision(3));
}

/** The same holds of the lead, so it is a share of the points that have a partner, and not of all. */
function inliersLead({ certificate, fit }: LocateResult): number {
  return Number(
    (chanceLead(certificate.sampleSize, false) * Math.max(fit.inlierFraction, 1 / certificate.sampleSize)).toPrecision(
      2,
    ),
  );
}

export async function certify(
  localizer: Localizer,
  child: Points,
  claim: Pose,
  options: LocateOptions,
): Promise<LocateResult> {
  const appraised = await appraise(localizer, child, claim);
  const margin = options.margin ?? inliersMargin(localizer, appraised);
  const lead = typeof options.lead === "number" ? options.lead : inliersLead(appraised);
  return localizer.locate(child, { ...options, claim, margin, lead });
}
