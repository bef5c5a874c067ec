// The checks that a transform must pass beside its certificate, each with its reason in words.
import { percent } from "../core/certificate/figures.js";
import { describeSlide } from "../core/certificate/reason.js";
import type { LocateResult } from "../core/certificate/result.js";
import { separation } from "../core/geometry/pose.js";
import { norm } from "../core/geometry/vector.js";
import { clearanceM } from "../core/problem/domain.js";
import { type Frames, type Sensor, SENSORS } from "./captures.js";
import type { Estimate } from "./estimate.js";
import type { LaserEvidence } from "./laser-evidence.js";
import type { Refusal } from "./result.js";
import { motionIn } from "./stillness.js";
import { allowedIntrusion, isSupported, MOST_INTRUSION } from "./support.js";

/** A small view fits a like piece of furniture, most of all across the room. So the mean of both overlaps must be this many times the least. */
const MEAN_OVERLAP_RATIO = { near: 1.35, wide: 1.8 };
/** Another place that scores this share of the best is too close to call. */
const RIVAL_SHARE = 0.85;

/** Of the outline that two lasers share beyond a corner. Each sees the other's housing, so a little may conflict. */
const LASERS = { leastM: 1.5, conflictShare: 0.25 };

/** ICP leaves a pose that is held far nearer to the limit than this. */
const EDGE_M = 1e-3;

const MORE_OVERLAP =
  "Turn the rig so that both sensors see more of the same things. Sensors that share no view need calibrating from motion.";
const ANOTHER_CAPTURE = "Add a capture from another place, with furniture or boxes where both sensors see them.";

export const UNSUPPORTED: Refusal = {
  cause: "overlap",
  reason:
    "The sensors may share no view: the best transform found lays only bare walls, floor or one corner on another, as many would. " +
    `Put boxes or furniture where both see them. ${MORE_OVERLAP}`,
};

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

function refusalForEvidence(
  { support, isWide, overlap, mapFromScan }: Estimate,
  minOverlap: number,
): Refusal | undefined {
  if (!isSupported(support)) return UNSUPPORTED;
  const [shared, needed] = [
    (overlap.child + overlap.parent) / 2,
    MEAN_OVERLAP_RATIO[isWide ? "wide" : "near"] * minOverlap,
  ];
  if (shared >= needed) return undefined;
  const reason =
    `The sensors may share no view: the best transform found puts them ${norm(mapFromScan.translation).toFixed(1)} m apart, ` +
    `with ${percent(shared)} of their views in common where ${percent(needed)} is needed. It may lay one piece of furniture on a like one.`;
  return { cause: "overlap", reason: `${reason} ${MORE_OVERLAP}` };
}

export function refusalForEstimate(estimate: Estimate, minOverlap: number): Refusal | undefined {
  const { overlap, intrusion, firmness, runnerUp, score, support, mapFromScan } = estimate;
  const shared = Math.max(overlap.child, overlap.parent);
  if (!firmness || shared < minOverlap) return tooLittleOverlap(shared, minOverlap);
  if (intrusion > (isSupported(support) ? allowedIntrusion(support) : MOST_INTRUSION)) {
    const reason =
      `The best transform found puts ${percent(intrusion)} of the surfaces where the other sensor saw empty space, ` +
      `so the views overlap too little or the scene changed. ${MORE_OVERLAP}`;
    return { cause: "free_space", reason };
  }
  if (firmness.slides.length > 0) return sliding(firmness.slides);
  if (!runnerUp || runnerUp.score < RIVAL_SHARE * score) return refusalForEvidence(estimate, minOverlap);
  const { metres, degrees } = separation(runnerUp.mapFromScan, mapFromScan);
  const apart = `${metres.toFixed(2)} m and ${degrees.toFixed(0)}° apart`;
  return { cause: "rival", reason: `Two transforms, ${apart}, join the views about equally well. ${ANOTHER_CAPTURE}` };
}

/** For a transform that passed every check. */
export function refusalForProof(
  { verdict, alternatives, fit }: LocateResult,
  { overlap }: Estimate,
  wasCancelled: boolean,
): Refusal | undefined {
  if (verdict === "unique") return undefined;
  // A rival counts whether or not there was time for a verdict, or a shorter deadline would turn a refusal into a file.
  if (alternatives.length > 0) {
    const reason = `By its distances, another transform fits as well. Give rig_size_m, if the rig is smaller. ${ANOTHER_CAPTURE}`;
    return { cause: "rival", reason };
  }
  if (verdict === "no_match") return tooLittleOverlap(fit.inlierFraction, fit.minInlierFraction);
  const unfinished = wasCancelled
    ? "the search was cancelled before every other was ruled out."
    : "time ran out before every other was ruled out. Raise timeout_s, or give a smaller rig_size_m.";
  const why =
    overlap.parent > 2 * overlap.child
      ? "most of the child lies outside the parent's view. Make the sensor with the wider view the parent."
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
    "Add points on other surfaces, or limit the child's position with rig_size_m or region.";
  return { cause: "rival", reason };
}

export function refusalForLasers({ beyondCornerM, conflictM }: LaserEvidence): Refusal | undefined {
  if (beyondCornerM < LASERS.leastM) return UNSUPPORTED;
  if (conflictM <= LASERS.conflictShare * beyondCornerM) return undefined;
  const reason = `The best transform found puts ${conflictM.toFixed(1)} m of outline where the other laser saw empty space.`;
  return { cause: "free_space", reason: `${reason} Check that both scan at one height. ${MORE_OVERLAP}` };
}

export const EITHER_WAY_UP: Refusal = {
  cause: "rival",
  reason:
    "It is not proved that the child fits worse the other way up. Give up as 0,0,1, or as 0,0,-1 if it hangs upside down.",
};

export const BEYOND_LIMITS: Refusal = {
  cause: "limit",
  reason: "The views fit best beyond the limits of the search. Widen rig_size_m or region, or check up and yaw_deg.",
};

/** A search that ends on the wall of its region was held there. */
export function refusalForEdge({ mapFromScan, certificate }: LocateResult): Refusal | undefined {
  const { region } = certificate.domain;
  if (!region) return undefined;
  const [minZ = -Infinity, maxZ = Infinity] = certificate.search === "planar" ? [] : region.slice(4);
  const walls = { min: [region[0], region[1], minZ], max: [region[2], region[3], maxZ] } as const;
  return clearanceM(mapFromScan.translation, walls) < EDGE_M ? BEYOND_LIMITS : undefined;
}
