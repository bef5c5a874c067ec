// When a pose counts as lying on the map, and how far ahead of the others it must be.
import type { JudgedFit } from "../certificate/result.js";
import type { Standard } from "../certificate/verdict.js";
import type { Settings } from "../settings/settings.js";
import { type CostRule, highestFittingCost } from "./objective.js";
import { highestVoidCost } from "./void-cost.js";

export type FitRule = Pick<JudgedFit, "minInlierFraction" | "minFrontFraction" | "maxCostShare">;

/** Without rays, a miss cannot be told from a contradiction, so few are allowed. */
const PLAIN_RULE: FitRule = { minInlierFraction: 0.8, minFrontFraction: 0, maxCostShare: Infinity };
/** People take more of a line than of a surface. A floor and a wall lie on the map in many places. */
const RAYS_RULES: Record<"flat" | "solid", FitRule> = {
  flat: { minInlierFraction: 0.65, minFrontFraction: 0.5, maxCostShare: 0.25 },
  solid: { minInlierFraction: 0.7, minFrontFraction: 0.5, maxCostShare: 0.25 },
};
/** Over the root of the sample's size, as chance is. A line fits in far more places than a surface does. */
const CHANCE_LEAD = { flat: 0.45, solid: 0.08 };
/** Where the scan's own place is not in the map, some look-alike wins, and the worse it fits the more it may win by. */
const LEAD_PER_COST = 0.3;

export function fitRuleOf({ minInlierFraction }: Settings, { objective }: CostRule, isScanFlat: boolean): FitRule {
  if (minInlierFraction !== "auto") return { ...PLAIN_RULE, minInlierFraction };
  return objective === "rays" ? RAYS_RULES[isScanFlat ? "flat" : "solid"] : PLAIN_RULE;
}

/** `costShare` is the pose's cost over the cutoff squared. */
export function passes(
  rule: FitRule,
  fit: Pick<JudgedFit, "inlierFraction" | "frontFraction">,
  costShare: number,
): boolean {
  return (
    fit.inlierFraction >= rule.minInlierFraction &&
    fit.frontFraction >= rule.minFrontFraction &&
    costShare <= rule.maxCostShare
  );
}

/** The part of an `auto` lead that does not grow with the cost. */
export function chanceLead(sampleSize: number, isScanFlat: boolean): number {
  return CHANCE_LEAD[isScanFlat ? "flat" : "solid"] / Math.sqrt(sampleSize);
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
  const { cutoffM } = rule;
  const byShare = highestFittingCost(rule, sampleSize, fitRule.minInlierFraction) + highestVoidCost(voids);
  // Under the other objectives one far miss may cost any amount.
  const growsWithCost = settings.lead === "auto" && (rule.objective === "rays" || rule.objective === "truncated");
  return {
    margin: settings.margin,
    lead: settings.lead === "auto" ? chanceLead(sampleSize, isScanFlat) : settings.lead,
    leadPerCost: growsWithCost ? LEAD_PER_COST : 0,
    cutoffM,
    sampleSize,
    highestFittingCost: Math.min(byShare, fitRule.maxCostShare * cutoffM ** 2),
  };
}
