// What a follower says of its state.
import { counted, percent } from "../../core/certificate/figures.js";
import type { Verdict } from "../../core/certificate/result.js";
import type { Agreement } from "../matching/shares.js";
import type { Candidate } from "./candidates.js";
import type { Footing } from "./known-place.js";

export const COVERED =
  "The scans show next to nothing, so the pose is not checked. Uncover the sensor, or check scan_scale.";

export function reasonOfKnown(footing: Footing, { onMap, hidden, throughWall }: Agreement, carriedM: number): string {
  const carried = `The pose has been carried ${carriedM.toFixed(1)} m by the scans alone`;
  return {
    held: `The place is confirmed, and ${percent(onMap)} of the scan lies on the map.`,
    covered: COVERED,
    jolted: "The scans changed at a stroke, so the robot may have been moved. The pose is being checked.",
    contradicted: `${percent(throughWall)} of the rays go through mapped walls. If those are gone, lower min_tracking_fraction.`,
    hidden: `${percent(hidden)} of the rays stop short of the map, as in a crowd. The pose waits for a clearer view.`,
    off_map: `The scans have left the map: ${percent(onMap)} of this one is on it. ${carried}.`,
    adrift: `${carried}, and must be proved again. Drive on, past something that the map shows.`,
    returning: "The scans fit the map again, and the pose is being confirmed.",
  }[footing];
}

export function reasonOfCandidates(candidates: readonly Candidate[], lastVerdict: Verdict | undefined): string {
  if (candidates.length === 0) {
    if (!lastVerdict) return "No place is known. The whole map is being searched.";
    return "No place that was found fits the scans. The robot may be off the map: drive on, or turn it.";
  }
  if (candidates[0].trial)
    return "One place is proved, and must hold on new views. The robot needs to move: drive or turn it.";
  if (!lastVerdict)
    return `${counted(candidates.length, "place")} held, and the whole map is being searched for a proof.`;
  return `${counted(candidates.length, "place")} held, and none proved. The robot needs to move: drive or turn it.`;
}
