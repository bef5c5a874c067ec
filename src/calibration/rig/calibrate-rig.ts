// Three or more sensors' clouds in, their poses out: try every pair, prove those that pass, close the loops, fit all.
import type { BoundsAt } from "../../core/certificate/result.js";
import { InputError } from "../../core/errors/input-error.js";
import { nowS } from "../../core/solvers/clock.js";
import { resolveSettings } from "../../core/settings/resolve.js";
import type { Settings } from "../../core/settings/settings.js";
import { optionName, type Spelling } from "../../core/settings/spelling.js";
import { DEFAULT_ACCEPT } from "../accept.js";
import { calibrate, type CalibrateOptions } from "../calibrate.js";
import { mergeFrames, readCapture } from "../captures.js";
import { describeViews } from "../views.js";
import { capturesOfPair, readRig, type RigCapture } from "./captures.js";
import { allPairs, type Ends } from "./graph.js";
import { passedChecks, refusalForJoins, refusalForMotion, refusalForProof, type TriedPair } from "./refusals.js";
import type { RigCalibration } from "./result.js";
import { type SolvedRig, solveRig, type ViewedPair } from "./solve.js";

/** These describe one child in one parent's frame, and each pair of a rig has another. */
const PAIR_LIMITS = ["region", "up", "yawDeg", "maxTiltDeg", "search"] as const;
/** A pair that has no time left is still checked, and gets true bounds. */
const MIN_PAIR_S = 0.001;

/** `timeoutS` is for the whole rig. `mapScale` is the parent's, and `scanScale` that of all others. */
export interface CalibrateRigOptions extends Omit<
  CalibrateOptions,
  "onGuess" | "onProgress" | (typeof PAIR_LIMITS)[number]
> {
  /** The sensor in whose frame the poses are given. The default is the first. */
  readonly parentFrame?: string;
  /** Called while a pair is proved. */
  readonly onProgress?: (bounds: BoundsAt, pair: { parentFrame: string; childFrame: string }) => void;
}

/** @internal Throws on a setting that a rig cannot take. */
export function checkRigSettings(given: Partial<Settings>, spell: Spelling = optionName): void {
  const [settings, defaults] = [resolveSettings(given), resolveSettings({})];
  const isLimited = (name: keyof Settings): boolean => settings[name] !== defaults[name] && settings[name] !== "full";
  const limit = PAIR_LIMITS.find(isLimited);
  if (!limit) return;
  throw new InputError(
    `${spell(limit)} limits one pair of sensors, so a rig cannot take it. Give the rig's size instead.`,
  );
}

/** Rejects with an `InputError` for bad settings or clouds. A rig that cannot be calibrated gives a `refusal`. */
export async function calibrateRig(
  given: RigCapture | readonly RigCapture[],
  options: CalibrateRigOptions = {},
): Promise<RigCalibration> {
  const startS = nowS();
  const {
    parentFrame,
    accept = DEFAULT_ACCEPT.library,
    freeSpace = true,
    rigSizeM,
    signal,
    onProgress,
    ...rest
  } = options;
  checkRigSettings(rest);
  const asked = resolveSettings(rest);
  const sensors = readRig([given].flat(), parentFrame, asked);
  const frames = sensors.map(({ frame }) => frame);
  const inMetres = { mapScale: 1, scanScale: 1 };
  const forPairs = { ...rest, ...inMetres, accept, freeSpace, rigSizeM, signal };

  async function tryPair({ parent, child }: Ends, effort: CalibrateOptions): Promise<TriedPair> {
    const names = { parentFrame: frames[parent], childFrame: frames[child] };
    const captures = capturesOfPair(sensors, { parent, child });
    const progress = (bounds: BoundsAt): void => onProgress?.(bounds, names);
    const calibration = await calibrate(captures, { ...forPairs, ...effort, onProgress: progress });
    return { parent, child, ...names, calibration, parentFromChild: calibration.parentFromChild };
  }

  function withViews(pair: TriedPair): ViewedPair {
    const captures = capturesOfPair(sensors, pair).map((capture) => readCapture(capture, { ...asked, ...inMetres }));
    return { ...pair, views: describeViews(captures.map(mergeFrames), freeSpace) };
  }

  // The checks need no search, so no time goes into proving a pair that they refuse.
  const pairs: TriedPair[] = [];
  for (const ends of allPairs(frames.length)) pairs.push(await tryPair(ends, { signal: AbortSignal.abort() }));
  const waiting = (refusalForMotion(pairs) ?? refusalForJoins(frames, pairs)) ? [] : pairs.filter(passedChecks);
  for (const [done, pair] of waiting.entries()) {
    if (signal?.aborted) break;
    const timeoutS = Math.max(MIN_PAIR_S, (startS + asked.timeoutS - nowS()) / (waiting.length - done));
    pairs[pairs.indexOf(pair)] = await tryPair(pair, { timeoutS });
  }

  // A proof may have found a rival, so the joins are checked again.
  const broken = refusalForMotion(pairs) ?? refusalForJoins(frames, pairs);
  const unproved = broken ? undefined : refusalForProof(frames, pairs);
  const early = broken ?? (accept === "unique" ? unproved : undefined);
  const solved: SolvedRig = early
    ? { loops: [], refusal: early }
    : solveRig(frames, pairs.map(withViews), asked.refine);
  const refusal = solved.refusal ?? unproved;
  return {
    parentFrame: frames[0],
    accepted: !solved.refusal,
    verdict: refusal ? "undecided" : "unique",
    reason: refusal?.reason ?? "Pairs that passed every check and are proved unique join every sensor.",
    refusal,
    sensors: solved.refusal ? [] : solved.sensors!,
    pairs: pairs.map(({ parentFrame, childFrame, calibration }, i) => ({
      parentFrame,
      childFrame,
      calibration,
      jointFitShift: solved.shifts?.[i],
    })),
    loops: solved.loops,
    clouds: Object.fromEntries(sensors.map(({ frame, shown }) => [frame, shown])),
    seconds: nowS() - startS,
  };
}
