// `trim: auto`. The paper refers to Chetverikov, Stepanov and Krsek's Trimmed ICP for estimating the overlap.
import { SampleFit } from "../../icp/sample-fit.js";
import type { Pose } from "../../geometry/pose.js";
import { keptCountOf, truncatedRule } from "../../problem/objective.js";
import type { Problem } from "../../problem/problem.js";
import { guessPose } from "./search.js";
import type { Tools } from "../solver.js";

const MAX_TRIM_PERCENT = 60;
const OVERLAP_POWER = 3;
const STRICT_SHARE_OF_CUTOFF = 0.3;

/** The whole percentage, as a share, that minimises the trimmed cost over the cube of the overlap. */
export function estimateTrim(distancesM: Float64Array, floorM: number): number {
  const sums = [0];
  for (const distanceM of distancesM.slice().sort()) sums.push(sums[sums.length - 1] + distanceM ** 2);
  let best = { trim: 0, score: Infinity };
  for (let percent = 0; percent <= MAX_TRIM_PERCENT; percent++) {
    const trim = percent / 100;
    const kept = keptCountOf(trim, distancesM.length);
    // The floor keeps a scan that lies exactly on the map's points from being trimmed for its rounding errors.
    const score = (sums[kept] / kept + floorM ** 2) / (1 - trim) ** OVERLAP_POWER;
    if (score < best.score) best = { trim, score };
  }
  return best.trim;
}

/** Finds a pose under the truncated cost, which needs no overlap, and reads the overlap off its residuals. */
export function withEstimatedTrim(problem: Problem, tools: Omit<Tools, "fit">): { problem: Problem; guess: Pose } {
  const { rule, sample, sampleSize, map } = problem;
  const truncated: Problem = { ...problem, rule: truncatedRule(rule, sampleSize) };
  const rough = guessPose(truncated, { ...tools, fit: new SampleFit(tools.crew, tools.query, truncated) });
  // Outliers within the cutoff have pulled that pose toward them, and would make good points look like outliers.
  const strict = { ...truncated, rule: { ...truncated.rule, cutoffM: STRICT_SHARE_OF_CUTOFF * rule.cutoffM } };
  const guess = new SampleFit(tools.crew, tools.query, strict).settle(rough);
  const trim = estimateTrim(tools.query.distances(sample, guess, Infinity), 0.1 * map.spacingM);
  return { problem: { ...problem, rule: { ...rule, trim, keptCount: keptCountOf(trim, sampleSize) } }, guess };
}
