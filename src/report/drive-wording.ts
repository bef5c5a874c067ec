// A follower's status as people read it, in the terminal and in a report alike.
import { figure, fixed } from "../core/certificate/figures.js";
import type { FollowStatus } from "../robot/following/status.js";
import type { Pose } from "../core/geometry/pose.js";
import { degFromRad, rollPitchYawRad } from "../core/geometry/rotation.js";
import type { Agreement } from "../robot/matching/shares.js";
import type { Fact } from "./data.js";

export function poseText({ rotation, translation }: Pose): string {
  const position = translation.map((metres) => fixed(metres, 2)).join(", ");
  return `${position} m, yaw ${fixed(degFromRad(rollPitchYawRad(rotation)[2]), 1)}°`;
}

function raysText({ onMap, hidden, unknown, throughWall }: Agreement): string {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  return `${percent(onMap)} on the map, ${percent(hidden)} hidden, ${percent(unknown)} unknown, ${percent(throughWall)} through walls`;
}

function spreadText(covariance: readonly number[]): string {
  const metres = Math.sqrt(covariance[0] + covariance[7] + covariance[14]);
  return `${figure(metres)} m, yaw ${figure(degFromRad(Math.sqrt(covariance[35])))}°`;
}

/** Always the same labels, so that the page keeps still while the slider moves. */
export function statusFacts(status: FollowStatus & { readonly placeCount?: number }): Fact[] {
  // The node's status counts its places, and does not list them.
  const { stampS, mapFromBase, covariance, agreement, places, placeCount = places.length } = status;
  return [
    ["Pose", mapFromBase ? poseText(mapFromBase) : "none"],
    ["Standard deviation", covariance ? spreadText(covariance) : "none"],
    ["Rays", agreement ? raysText(agreement) : "not checked"],
    ["Places held", String(placeCount)],
    ["Stamp", fixed(stampS, 3)],
  ];
}
