// Hands back a probed pose that is cheap enough to matter to the search.
import { REPORT_FOUND_COST, REPORT_FOUND_POSE, WALK_FIND_BELOW, WALK_THRESHOLD } from "../../src/core/wasm/layout";
import { ballsHoldingMiddle, holdsPositions } from "./balls";
import { get, job, scratch, set, TURN } from "../memory";
import { stopRound } from "./round";
import { TURN_QUATERNION } from "../bounds/turn";
import { hasVoids, voidEstimate, voidFloor } from "../bounds/void-bound";

/** A middle just outside the domain is worth reporting once its box can change the cost by no more than this share. */
const NEAR_DOMAIN_LOSS = 0.01;

/** A cheap pose outside every ball is a better pose or a rival. Either changes the walk's task, so the round ends. */
export function reportIfCheap(x: f64, y: f64, z: f64, pointsCost: f64, isAllowed: bool, loss: f64): bool {
  if (!(pointsCost + voidFloor < job(WALK_FIND_BELOW)) || holdsPositions(ballsHoldingMiddle(), x, y, z, 0, 0, 0))
    return false;
  const cost = pointsCost + (hasVoids() ? voidEstimate(x, y, z) : 0);
  if (!(cost < job(WALK_FIND_BELOW))) return false;
  if (!isAllowed && loss >= NEAR_DOMAIN_LOSS * job(WALK_THRESHOLD)) return true;
  for (let i = 0; i < 4; i++) set(scratch, REPORT_FOUND_POSE + i, get(scratch + TURN, TURN_QUATERNION + i));
  set(scratch, REPORT_FOUND_POSE + 4, x);
  set(scratch, REPORT_FOUND_POSE + 5, y);
  set(scratch, REPORT_FOUND_POSE + 6, z);
  set(scratch, REPORT_FOUND_COST, cost);
  stopRound();
  return true;
}
