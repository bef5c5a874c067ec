// The checks that a transform must pass beside its certificate, each with its reason in words.
import { describeSlide, percent } from "../certificate/reason.js";
import type { LocateResult } from "../certificate/result.js";
import { separation } from "../geometry/pose.js";
import { type Frames, type Sensor, SENSORS } from "./captures.js";
import type { Estimate } from "./estimate.js";
import type { Refusal } from "./result.js";
import { motionIn } from "./stillness.js";

/** Right transforms stay under a third of this on recorded cameras and LiDARs. */
const MAX_INTRUSION = 0.02;
/** Another place that scores this share of the best is too close to call. */
const RIVAL_SHARE = 0.85;

const MORE_OVERLAP = "Turn the rig so that both sensors see more of the same things.";
const ANOTHER_CAPTURE = "Add a capture from another place, with furniture or boxes where both sensors see them.";

export function refusalForMotion(captures: readonly Record<Sensor, Frames>[]): Refusal | undefined {
  for (const [index, capture] of captures.entries()) {
    for (const sensor of SENSORS) {
      const motion = motionIn(capture[sensor].usable);
      if (motion === undefined) continue;
      const during = captures.length > 1 ? `capture ${index + 1}` : "the capture";
      const reason = `The rig moved during ${during}: between the ${sensor}'s frames, ${motion}. Hold it still and try again.`;
      return { cause: "moved", reason };
    }
  }
  return undefined;
}

function tooLittleOverlap(share: number, needed: number): Refusal {
  const reason = `The views overlap too little: ${percent(share)} at the best transform found, and ${percent(needed)} is needed.`;
  return { cause: "overlap", reason: `${reason} ${MORE_OVERLAP}` };
}

function sliding(slides: LocateResult["slides"]): Refusal {
  const reason =
    `What both sensors see does not fix the transform: the child can ${slides.map(describeSlide).join(" or ")} ` +
    "in the parent's frame. Face a corner with things in it, or add a capture from another place.";
  return { cause: "slides", reason };
}

export function refusalForEstimate(estimate: Estimate, minOverlap: number): Refusal | undefined {
  const { overlap, intrusion, firmness, runnerUp, score, mapFromScan } = estimate;
  const shared = Math.max(overlap.child, overlap.parent);
  if (!firmness || shared < minOverlap) return tooLittleOverlap(shared, minOverlap);
  if (intrusion > MAX_INTRUSION) {
    const reason =
      `The best transform found puts ${percent(intrusion)} of the surfaces where the other sensor saw empty space, ` +
      `so the views overlap too little or the scene changed. ${MORE_OVERLAP}`;
    return { cause: "free_space", reason };
  }
  if (firmness.slides.length > 0) return sliding(firmness.slides);
  if (!runnerUp || runnerUp.score < RIVAL_SHARE * score) return undefined;
  const { metres, degrees } = separation(runnerUp.mapFromScan, mapFromScan);
  const apart = `${metres.toFixed(2)} m and ${degrees.toFixed(0)}° apart`;
  return { cause: "rival", reason: `Two transforms, ${apart}, join the views about equally well. ${ANOTHER_CAPTURE}` };
}

/** For a transform that passed every check. */
export function refusalForProof(
  { verdict, alternatives }: LocateResult,
  { overlap }: Estimate,
  wasCancelled: boolean,
): Refusal | undefined {
  if (verdict === "unique") return undefined;
  const unfinished = wasCancelled
    ? "the search was cancelled before every other was ruled out."
    : "time ran out before every other was ruled out. Raise timeout_s, or limit the child's position with region.";
  const why =
    overlap.parent > 2 * overlap.child
      ? "most of the child lies outside the parent's view. Make the sensor with the wider view the parent."
      : alternatives.length > 0 || verdict === "no_match"
        ? `by distances alone, another fits as well. Limit the child's position with region. ${ANOTHER_CAPTURE}`
        : unfinished;
  return { cause: "unproved", reason: `The transform passed every check but is not proved unique: ${why}` };
}

/** For a child without surfaces, where the search is all the evidence that there is. */
export function refusalForSearch(result: LocateResult, minOverlap: number): Refusal | undefined {
  const { verdict, fit, slides, alternatives, certificate } = result;
  if (verdict === "unique") return undefined;
  if (verdict === "no_match") return tooLittleOverlap(fit.inlierFraction, minOverlap);
  // A search that was cut short before anything fitted has shown nothing about the scene.
  if (fit.inlierFraction < minOverlap || alternatives.length === 0) return { cause: "unproved", reason: result.reason };
  if (slides.length > 0) return sliding(slides);
  const reason =
    `The child's ${certificate.sampleSize} points fit the parent in more than one way. ` +
    "Add points on other surfaces, or limit the child's position with region.";
  return { cause: "rival", reason };
}
