import { transformPoints } from "../core/geometry/pose.js";
import { degFromRad } from "../core/geometry/rotation.js";
import { joinClouds, pickPoints } from "../core/geometry/statistics.js";
import { mapAxes, type Points } from "../core/geometry/vector.js";
import { usableIndices } from "../core/scan/usable-points.js";
import { DEFAULT_SETTINGS } from "../core/settings/resolve.js";
import type { Accept } from "./accept.js";
import type { Calibration } from "./result.js";
import { sizeOf } from "./rig-size.js";
import type { Solved } from "./solve.js";

interface Circumstances {
  readonly accept: Accept;
  readonly refine: boolean;
  readonly totalS: number;
}

const IN_PLANE =
  " The scans are flat, so this is x, y and yaw alone. The difference in height and tilt stays unknown, and is given as zero.";

function proved({ located: { certificate } }: Solved): string {
  const { radiusM, radiusDeg, margin, search, domain } = certificate;
  const sizeM = sizeOf(domain.region);
  const isLimited = search !== "full" || (domain.region && !sizeM) || domain.yawDeg !== undefined;
  const onRig = sizeM ? ` with the child within ${sizeM} m of the parent on each axis,` : "";
  return (
    `The transform passed every check, and every other${isLimited ? " within the search's limits" : ""}${onRig} that is more than ${radiusM} m or ${radiusDeg}° away ` +
    `costs at least ${Math.floor(1000 * margin + 1e-9) / 10}% more.`
  );
}

/** The engine's result, with its times counted from the start of the calibration and the checks laid over it. */
export function calibrationFrom(
  solved: Solved,
  clouds: Calibration["clouds"],
  { accept, refine, totalS }: Circumstances,
): Calibration {
  const { located, estimate, refusal, searchFromS, poseAtS, unknown } = solved;
  const firmness = estimate?.firmness;
  const isFirm = firmness?.slides.length === 0 && firmness.covariance.every(Number.isFinite);
  const covariance = isFirm ? firmness.covariance : located.covariance;
  const deviation = (motion: number): number => Math.sqrt(covariance[7 * motion]);
  // Without surfaces there are no checks, so nothing but the proof speaks for the transform.
  const lacksOnlyProof = refusal?.cause === "unproved" && estimate !== undefined;
  return {
    ...located,
    // The bounds stay true, but what a check refuses must not read as proved.
    verdict: refusal && located.verdict === "unique" ? "undecided" : located.verdict,
    reason: (refusal?.reason ?? proved(solved)) + (unknown ? IN_PLANE : ""),
    covariance,
    refined: estimate ? refine : located.refined,
    slides: firmness?.slides.length ? firmness.slides : located.slides,
    seconds: { toPose: poseAtS, toVerdict: searchFromS + located.seconds.toVerdict, toAnswer: totalS, total: totalS },
    history: located.history.map((bounds) => ({ ...bounds, seconds: searchFromS + bounds.seconds })),
    parentFromChild: located.mapFromScan,
    accepted: !refusal || (lacksOnlyProof && accept === "fits"),
    lacksOnlyProof,
    refusal,
    ...(unknown && { unknown }),
    overlap: estimate?.overlap.child ?? located.fit.inlierFraction,
    freeSpaceConflict: estimate?.sawFreeSpace ? estimate.intrusion : undefined,
    uncertainty: { positionM: mapAxes(deviation), rotationDeg: mapAxes((axis) => degFromRad(deviation(3 + axis))) },
    clouds,
  };
}

/** Both clouds in the parent's frame. */
export function mergedCloud({ clouds, parentFromChild }: Calibration): Points {
  return joinClouds([
    pickPoints(clouds.parent, usableIndices(clouds.parent, DEFAULT_SETTINGS)),
    transformPoints(parentFromChild, clouds.child),
  ]);
}
