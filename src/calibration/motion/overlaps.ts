// Which keyframes show the same surfaces, and what those say about the pose of one in the other.
import { ZERO } from "../../core/geometry/vector.js";
import { MATCH, matchPatches, type SurfacePair, writeRow } from "../features/matches.js";
import { weightOf } from "../features/surface-fit.js";
import type { Pose } from "../../core/geometry/pose.js";
import { spreadIndices } from "../../core/geometry/statistics.js";
import { SENSORS } from "../captures.js";
import type { Term } from "./equations.js";
import type { Keyframe } from "./keyframes.js";
import { between } from "./twist.js";

const PROBES = 32;
const MIN_SHARED = 0.2;
/** From each sensor. They are spread over the stretch, so those that close a loop are among them. */
const PARTNERS = 5;
const MATCHED_PATCHES = 400;
/** A patch meets several partners, and brings the same error to each. */
const INDEPENDENT_SHARE = 0.1;

export interface Overlap extends SurfacePair {
  readonly mapIndex: number;
  readonly scanIndex: number;
}

export function findOverlaps(keyframes: readonly Keyframe[], poses: readonly Pose[], sideM: number): Overlap[] {
  const surfaces = keyframes.map((keyframe) => keyframe.surface(sideM));
  return surfaces.flatMap((scan, scanIndex) => {
    const stride = Math.max(1, Math.floor(scan.count / PROBES));
    const isShared = (overlap: Overlap): boolean =>
      matchPatches(overlap, between(poses[overlap.mapIndex], poses[scanIndex]), stride).length / MATCH.size >
      (MIN_SHARED * scan.count) / stride;
    const shared = surfaces
      .map((map, mapIndex) => ({ map, scan, isOneSided: true, mapIndex, scanIndex }))
      .filter((overlap) => overlap.mapIndex !== scanIndex && isShared(overlap));
    return SENSORS.flatMap((sensor) => {
      const ofSensor = shared.filter(({ mapIndex }) => keyframes[mapIndex].sensor === sensor);
      return Array.from(spreadIndices(ofSensor.length, PARTNERS), (i) => ofSensor[i]);
    });
  });
}

const row = new Float64Array(6);

/** Point to plane, over a twist of the scan in the map's frame. Matches that are right are about `scaleM` off. */
export function surfaceTerm(overlap: Overlap, mapFromScan: Pose, scaleM: number): Term {
  const matches = matchPatches(overlap, mapFromScan, Math.max(1, Math.round(overlap.scan.count / MATCHED_PATCHES)));
  const information = new Float64Array(36);
  const gradient = [0, 0, 0, 0, 0, 0];
  for (let at = 0; at < matches.length; at += MATCH.size) {
    const weight = (INDEPENDENT_SHARE * weightOf(matches, at, scaleM)) / (scaleM * scaleM);
    writeRow(row, matches, at, ZERO);
    for (let i = 0; i < 6; i++) {
      const weighted = weight * row[i];
      gradient[i] += weighted * matches[at + MATCH.residual];
      for (let j = 0; j <= i; j++) information[6 * i + j] += weighted * row[j];
    }
  }
  for (let i = 0; i < 6; i++) for (let j = 0; j < i; j++) information[6 * j + i] = information[6 * i + j];
  return { information, gradient };
}
