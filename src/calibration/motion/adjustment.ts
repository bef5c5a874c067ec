// Fits the poses of all keyframes at once to every surface that two of them share. This is what closes a loop.
import { setImmediate } from "node:timers/promises";
import { invert, type Pose } from "../../core/geometry/pose.js";
import { inverseOf, plus, roundCovariance } from "../../robot/matching/uncertainty.js";
import { Equations, type Slope, slopesFrom, termFor } from "./equations.js";
import type { Keyframe } from "./keyframes.js";
import { findOverlaps, surfaceTerm } from "./overlaps.js";
import { between, negated, twisted, twistIn, twistTo, UNIT_TWISTS } from "./twist.js";

/** Large patches reach across the drift, and small ones give the precision. Each scale is one step, as a share of the side. */
const STAGES = [
  { sides: 2, scales: [0.5, 0.4, 0.3, 0.2, 0.1] },
  { sides: 1, scales: [0.2, 0.1, 0.05, 0.03, 0.02, 0.015, 0.015] },
];
/** The steps of scan matching come from the same surfaces, so they only hold what those leave free. */
const STEP_SLACK = roundCovariance(0.01, 0.005);
const STEP_HALVED_AT_SIGMAS = 3;
/** The first keyframe stays where it is. */
const ANCHOR_DEVIATION = 1e-6;

/** More unknowns, which come after those of the poses, and the terms that tie them to the poses. */
export interface Tie {
  readonly unknowns: number;
  addTerms(equations: Equations, worldFromKeyframes: readonly Pose[]): void;
  move(by: readonly number[]): void;
}

/** How the pose of keyframe b changes in a frame that moves with keyframe a, for twists of both in the world. */
export function relativeSlopes(worldFromFrame: Pose, a: number, b: number): Slope[] {
  const frameFromWorld = invert(worldFromFrame);
  const twists = UNIT_TWISTS.map((twist) => twistIn(frameFromWorld, twist));
  return [...slopesFrom(6 * a, twists.map(negated)), ...slopesFrom(6 * b, twists)];
}

function addSteps(equations: Equations, keyframes: readonly Keyframe[], poses: readonly Pose[]): void {
  for (const [i, { step }] of keyframes.entries()) {
    if (!step) continue;
    const error = twistTo(step.pose, between(poses[i - 1], poses[i]));
    const information = inverseOf(plus(step.covariance, STEP_SLACK));
    equations.add(termFor(error, information, STEP_HALVED_AT_SIGMAS), relativeSlopes(poses[i - 1], i - 1, i));
  }
}

/** Each sensor's keyframes are in a row. The equations are those of the last step. */
export async function adjust(
  keyframes: readonly Keyframe[],
  start: readonly Pose[],
  sideM: number,
  tie?: Tie,
): Promise<{ poses: readonly Pose[]; equations: Equations }> {
  let poses = start;
  let equations!: Equations;
  for (const { sides, scales } of STAGES) {
    const overlaps = findOverlaps(keyframes, poses, sides * sideM);
    for (const scale of scales) {
      equations = new Equations(6 * poses.length + (tie?.unknowns ?? 0));
      for (let unknown = 0; unknown < 6; unknown++) equations.expect(unknown, 0, ANCHOR_DEVIATION);
      for (const overlap of overlaps) {
        const { mapIndex, scanIndex } = overlap;
        const term = surfaceTerm(overlap, between(poses[mapIndex], poses[scanIndex]), scale * sides * sideM);
        equations.add(term, relativeSlopes(poses[mapIndex], mapIndex, scanIndex));
      }
      addSteps(equations, keyframes, poses);
      tie?.addTerms(equations, poses);
      const by = equations.solve();
      if (!by.every(Number.isFinite)) return { poses, equations };
      poses = poses.map((pose, i) => twisted(pose, by.slice(6 * i, 6 * i + 6)));
      tie?.move(by.slice(6 * poses.length));
      await setImmediate();
    }
  }
  return { poses, equations };
}
