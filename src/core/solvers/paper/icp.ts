// Conventional ICP (section 5.2). It may start far off, so it watches the clock.
import { stepFrom } from "../../icp/normal-equations.js";
import type { Pose } from "../../geometry/pose.js";
import { SUMS_SIZE } from "../../wasm/layout.js";
import type { Problem } from "../../problem/problem.js";
import type { Tools } from "../solver.js";
import { ICP_SUMS, SAMPLE_POSE } from "./layout.js";
import { openRecord } from "./record.js";

const MAX_STEPS = 400;
const MIN_GAIN_SHARE = 1e-4;

/** Point to point over the pairs that count in the cost, which makes it Trimmed ICP for the trimmed objective. */
export function runIcp(problem: Problem, { crew, fit, clock }: Tools, start: Pose): Pose {
  let best = { pose: start, cost: Infinity };
  for (let step = 0, pose = start; step <= MAX_STEPS && !clock.isOver(); step++) {
    const record = openRecord(crew, problem, pose.rotation);
    crew.heap.setAll(record, SAMPLE_POSE + 9, pose.translation);
    const cost = crew.kernel.matchSample(record);
    if (!(cost < (1 - MIN_GAIN_SHARE) * best.cost)) break;
    best = { pose, cost };
    const first = record / 8 + ICP_SUMS;
    pose = stepFrom(pose, crew.heap.f64.subarray(first, first + SUMS_SIZE), problem.domain, fit.leverM);
  }
  return best.pose;
}
