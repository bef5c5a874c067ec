// One scan that is made from the map, and what the search makes of it.
import type { LocateResult } from "../../core/certificate/result.js";
import type { Localizer, LocateOptions } from "../../core/engine/localizer.js";
import { type Pose, separation } from "../../core/geometry/pose.js";
import { gaussian, type Random } from "../../core/geometry/random.js";
import { degFromRad, rollPitchYawRad } from "../../core/geometry/rotation.js";
import type { Vec3 } from "../../core/geometry/vector.js";
import { castRays } from "./cast-rays.js";
import { directionsOf, type Sensor } from "./sensor.js";

export const VIEW_VERDICTS = ["unique", "ambiguous", "undecided", "too_little_in_view"] as const;
export type ViewVerdict = (typeof VIEW_VERDICTS)[number];

/** Of a level sensor, in the map. */
export interface Stance {
  readonly position: Vec3;
  readonly headingDeg: number;
}

export interface View {
  readonly headingDeg: number;
  readonly verdict: ViewVerdict;
  readonly returnCount: number;
  /** Other poses at which the scan fits about as well, the best first. */
  readonly lookAlikes: readonly Stance[];
  /** Whether the pose can slide or turn and still fit, as along a corridor. */
  readonly slides: boolean;
}

const MAX_LOOK_ALIKES = 8;
const LEAST_RETURNS = { count: 20, share: 0.05 };

const stanceOf = ({ rotation, translation }: Pose): Stance => ({
  position: translation,
  headingDeg: degFromRad(rollPitchYawRad(rotation)[2]),
});

/** In the sensor's frame. */
export function scanAt(
  localizer: Localizer,
  sensor: Sensor,
  at: Pose,
  minRangeM: number,
  random: Random,
): Float64Array {
  const directions = directionsOf(sensor);
  const points: number[] = [];
  castRays(localizer, at, directions, sensor.rangeM).forEach((trueM, ray) => {
    const rangeM = trueM + sensor.noiseM * gaussian(random);
    if (!(trueM > 0 && rangeM > minRangeM && rangeM < sensor.rangeM)) return;
    for (let axis = 0; axis < 3; axis++) points.push(rangeM * directions[3 * ray + axis]);
  });
  return Float64Array.from(points);
}

/** Does not wait for the gap, on which no verdict rests. */
async function answerFor(localizer: Localizer, scan: Float64Array, options: LocateOptions): Promise<LocateResult> {
  const enough = new AbortController();
  const stop = (): void => enough.abort();
  let answer: LocateResult | undefined;
  const onAnswer = (early: LocateResult): void => {
    answer = early;
    stop();
  };
  options.signal?.addEventListener("abort", stop);
  const result = await localizer
    .locate(scan, { ...options, signal: enough.signal, onAnswer })
    .finally(() => options.signal?.removeEventListener("abort", stop));
  return answer ?? result;
}

/** The true pose is given as a guess. That proves nothing, and leaves the short deadline to its rivals. */
export async function judgeView(
  localizer: Localizer,
  sensor: Sensor,
  truth: Pose,
  scan: Float64Array,
  options: LocateOptions,
): Promise<View> {
  const seen = { headingDeg: stanceOf(truth).headingDeg, returnCount: scan.length / 3 };
  if (seen.returnCount < Math.max(LEAST_RETURNS.count, LEAST_RETURNS.share * sensor.columns * sensor.rows))
    return { ...seen, verdict: "too_little_in_view", lookAlikes: [], slides: false };
  const result = await answerFor(localizer, scan, { ...options, guesses: [truth] });
  const { pivot, radiusM, radiusDeg } = result.certificate;
  const isElsewhere = (pose: Pose): boolean => {
    const { metres, degrees } = separation(truth, pose, pivot);
    return metres > radiusM || degrees > radiusDeg;
  };
  const fitting = result.fit.fits ? [result, ...result.alternatives] : [];
  const elsewhere = fitting.map(({ mapFromScan }) => mapFromScan).filter(isElsewhere);
  // A look-alike that wins outright is the worst kind.
  const found = result.verdict === "unique" && elsewhere.length > 0 ? "ambiguous" : result.verdict;
  return {
    ...seen,
    verdict: found === "no_match" ? "undecided" : found,
    lookAlikes: elsewhere.slice(0, MAX_LOOK_ALIKES).map(stanceOf),
    slides: result.slides.length > 0,
  };
}
