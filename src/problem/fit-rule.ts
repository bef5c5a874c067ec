// When a pose counts as lying on the map, and how far ahead of the others it must be.
import type { JudgedFit } from "../certificate/result.js";
import { leastRiseOf, type Standard } from "../certificate/verdict.js";
import type { Settings } from "../settings/settings.js";
import { type CostRule, highestFittingCost } from "./objective.js";
import { highestVoidCost } from "./void-cost.js";

/** Without rays, a miss cannot be told from a contradiction, so few are allowed. */
const AUTO_INLIER_FRACTION = { rays: 0.5, other: 0.8 };
const MAX_INTRUSION = 0.25;
/** Over the root of the sample's size, as chance is. A line fits in far more places than a surface does. */
const AUTO_LEAD = { flat: 0.7, solid: 0.16 };

export interface FitRule {
  readonly minInlierFraction: number;
  /** As a share of the cutoff squared. */
  readonly maxIntrusion: number;
  /** Whether a return on the back of a grid's wall is left out of the share. */
  readonly needsFronts: boolean;
}

export function fitRuleOf({ minInlierFraction }: Settings, { objective }: CostRule): FitRule {
  if (minInlierFraction !== "auto") return { minInlierFraction, maxIntrusion: Infinity, needsFronts: false };
  if (objective !== "rays")
    return { minInlierFraction: AUTO_INLIER_FRACTION.other, maxIntrusion: Infinity, needsFronts: false };
  return { minInlierFraction: AUTO_INLIER_FRACTION.rays, maxIntrusion: MAX_INTRUSION, needsFronts: true };
}

export function passes(rule: FitRule, fit: Pick<JudgedFit, "inlierFraction" | "frontFraction" | "intrusion">): boolean {
  return (
    (rule.needsFronts ? fit.frontFraction : fit.inlierFraction) >= rule.minInlierFraction &&
    fit.intrusion <= rule.maxIntrusion
  );
}

export interface Judged {
  readonly settings: Settings;
  readonly rule: CostRule;
  readonly fitRule: FitRule;
  readonly voids: Float64Array;
  readonly sampleSize: number;
  readonly isScanFlat: boolean;
}

export function standardOf({ settings, rule, fitRule, voids, sampleSize, isScanFlat }: Judged): Standard {
  const lead =
    settings.lead === "auto"
      ? Number(((isScanFlat ? AUTO_LEAD.flat : AUTO_LEAD.solid) / Math.sqrt(sampleSize)).toPrecision(2))
      : settings.lead;
  const mostVoidCost = Math.min(fitRule.maxIntrusion * rule.cutoffM ** 2, highestVoidCost(voids));
  return {
    margin: settings.margin,
    lead,
    leastRise: leastRiseOf(lead, rule.cutoffM, sampleSize),
    highestFittingCost: highestFittingCost(rule, sampleSize, fitRule.minInlierFraction) + mostVoidCost,
  };
}
