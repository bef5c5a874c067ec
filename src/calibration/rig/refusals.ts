// The checks that a rig must pass beside those of its pairs, each with its reason in words.
import { figure, percent } from "../../core/certificate/figures.js";
import type { Calibration } from "../result.js";
import { MOST_INTRUSION } from "../support.js";
import { type Edge, routesAlong } from "./graph.js";
import type { PoseGap, RigLoop, RigRefusal } from "./result.js";

/** How far one pair's transform may be off. Outdoors a patch is over a metre wide, and a fit is far better than that. */
const PAIR_ERROR = { inSides: 0.15, mostM: 0.07, degrees: 0.6 };

export interface TriedPair extends Edge {
  readonly parentFrame: string;
  readonly childFrame: string;
  readonly calibration: Calibration;
}

export const passedChecks = ({ calibration }: TriedPair): boolean => calibration.accepted || calibration.lacksOnlyProof;

export const describeGap = ({ metres, degrees }: PoseGap): string => `${figure(metres)} m and ${figure(degrees)}°`;

const listed = (frames: readonly string[]): string => new Intl.ListFormat("en-GB").format(frames);
const isWithin = (gap: PoseGap, limit: PoseGap): boolean => gap.metres <= limit.metres && gap.degrees <= limit.degrees;

/** For a chain of pairs whose patches have these sides. Their errors are independent, so the squares add up. */
export const limitFor = (sidesM: readonly number[]): PoseGap => ({
  metres: Math.hypot(...sidesM.map((sideM) => Math.min(PAIR_ERROR.inSides * sideM, PAIR_ERROR.mostM))),
  degrees: PAIR_ERROR.degrees * Math.sqrt(sidesM.length),
});

/** The sensors that these pairs do not join to the parent. */
function cutOff(frames: readonly string[], pairs: readonly TriedPair[]): string[] {
  const routes = routesAlong(pairs);
  return frames.filter((_, sensor) => !routes.has(sensor));
}

/** The pairs between those sensors and the rest, with the most overlap first. */
const across = (lost: readonly string[], pairs: readonly TriedPair[]): TriedPair[] =>
  pairs
    .filter(({ parentFrame, childFrame }) => lost.includes(parentFrame) !== lost.includes(childFrame))
    .sort((a, b) => b.calibration.overlap - a.calibration.overlap);

const told = ({ parentFrame, childFrame, calibration }: TriedPair): string =>
  `With ${parentFrame} as the parent and ${childFrame} as the child: ${calibration.reason}`;

/** One sensor that moved spoils the capture for all. */
export function refusalForMotion(pairs: readonly TriedPair[]): RigRefusal | undefined {
  const moved = pairs.find(({ calibration }) => calibration.refusal?.cause === "moved");
  return moved && { cause: "moved", frames: [moved.parentFrame, moved.childFrame], reason: told(moved) };
}

export function refusalForJoins(frames: readonly string[], pairs: readonly TriedPair[]): RigRefusal | undefined {
  const lost = cutOff(frames, pairs.filter(passedChecks));
  if (lost.length === 0) return undefined;
  const joined = frames.filter((frame) => !lost.includes(frame));
  const [apart, rest] = joined.length < lost.length ? [joined, lost] : [lost, joined];
  const [join, them] = apart.length === 1 ? ["joins", "it"] : ["join", "them"];
  const reason =
    `${listed(apart)} ${join} none of ${listed(rest)}. Add a capture in which the views share more, ` +
    `or leave ${them} out. ${told(across(lost, pairs)[0])}`;
  return { cause: "unjoined", frames: apart, reason };
}

const CURES =
  "Add a capture from another place, check that all clouds of a capture were taken with the rig at rest in one place, " +
  "and check each sensor's scale and intrinsics.";

export function refusalForLoops(loops: readonly RigLoop[]): RigRefusal | undefined {
  const open = loops.find(({ error, limit }) => !isWithin(error, limit));
  if (!open) return undefined;
  const reason =
    `The loop through ${listed(open.frames)} does not close: it misses by ${describeGap(open.error)}, ` +
    `and ${describeGap(open.limit)} are allowed. So one of its pairs is wrong. ${CURES}`;
  return { cause: "loop", frames: open.frames, reason };
}

/** A pair's checks and proof say nothing of a pose that is far from its own. */
export function refusalForShift(pair: TriedPair, shift: PoseGap, limit: PoseGap): RigRefusal | undefined {
  if (isWithin(shift, limit)) return undefined;
  const frames = [pair.parentFrame, pair.childFrame];
  const reason =
    `Fitted with the others, ${listed(frames)} are ${describeGap(shift)} from where they fit alone, ` +
    `and ${describeGap(limit)} are allowed. ${CURES}`;
  return { cause: "strained", frames, reason };
}

/** For two sensors where the joint fit puts them. It is the only check that the others give of a pair in no loop. */
export function refusalForIntrusion({ parentFrame, childFrame }: TriedPair, intrusion: number): RigRefusal | undefined {
  if (intrusion <= MOST_INTRUSION) return undefined;
  const frames = [parentFrame, childFrame];
  const reason =
    `Placed through the other sensors, ${listed(frames)} have ${percent(intrusion)} of their surfaces where the other ` +
    `saw empty space. So a pair between them is wrong, or the scene changed. ${CURES}`;
  return { cause: "free_space", frames, reason };
}

export function refusalForLooseFit(frames: readonly string[]): RigRefusal {
  return { cause: "strained", frames, reason: `Fitted together, the surfaces leave a motion free. ${CURES}` };
}

/** For a rig whose sensors are all joined by pairs that passed their checks. */
export function refusalForProof(frames: readonly string[], pairs: readonly TriedPair[]): RigRefusal | undefined {
  const proved = pairs.filter(({ calibration }) => calibration.verdict === "unique");
  const lost = cutOff(frames, proved);
  if (lost.length === 0) return undefined;
  const [{ parentFrame, childFrame, calibration }] = across(lost, pairs.filter(passedChecks));
  // The pair's own advice names `region`, which a rig does not take.
  const cure =
    calibration.alternatives.length > 0
      ? `By distances alone, ${childFrame} fits ${parentFrame} in another way too. Add a capture from another place`
      : "Raise timeout_s";
  const reason = `No pairs that are proved unique join ${listed(lost)} to ${frames[0]}. ${cure}, or limit the positions with rig_size_m.`;
  return { cause: "unproved", frames: lost, reason };
}
