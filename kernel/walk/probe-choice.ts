// Which probes may stand for a box, by the limits that it touches; docs/bounds.md derives each case.
import {
  GUARD_IS_RIM,
  REPORT_MET_GUARD,
  REPORT_USED_MINIMA,
  WALK_MINIMA_ONLY,
  WALK_USES_LATTICES,
} from "../../src/core/wasm/layout";
import { isClearOfGuard } from "./balls";
import { INSIDE, isOnTiltLimitOnly, leanMiddleOutward } from "./domain";
import { isClearOfRegionEdges } from "./exact-box";
import { suitsLattice } from "../bounds/lattice";
import { job, scratch, set } from "../memory";
import { isMiddleInsideCap, leanMiddleIntoCap } from "./rim";
import { loadTurn } from "../bounds/turn";

/** Every corner. This alone holds for every pose, and the others for local minima. */
export const ALL_CORNERS = 0;
/** The corners of the turn, at the middle position. */
export const TURN_CORNERS = 1;
/** The middle, which on the tilt limit has been moved beyond it. */
export const MIDDLE = 2;
/** The middle of `widenedIntoBall`, whose turn has been moved into the ball. */
export const MIDDLE_IN_BALL = 3;
/** The middles of the box's 64 parts. Where they cannot be measured, MIDDLE serves. */
export const PART_MIDDLES = 4;
/** None yet: with a narrower tilt, the limit is straight enough for a lattice to lean past it. */
export const NARROWER_TILT_FIRST = 5;

/** How far the tilt limit may curve within a box. A lattice has no corners to fall back on, and takes a whole quadrant. */
const LEAN_COSINE = 0.8;
const LATTICE_LEAN_COSINE = 0.7;

/** Whether no limit of the domain lets a minimum's cost rise toward the middle turn, which may be moved to that end. */
function freeTurn(place: i32, minCosine: f64): bool {
  return place === INSIDE || leanMiddleOutward(minCosine);
}

/** Here the cheapest rival need not be a minimum, so a single probe serves only from inside a pinned proof's ball. */
function chooseNearGuard(box: usize, place: i32): i32 {
  set(scratch, REPORT_MET_GUARD, 1);
  if (job(GUARD_IS_RIM) === 0) return ALL_CORNERS;
  leanMiddleIntoCap();
  if (freeTurn(place, LEAN_COSINE) && isMiddleInsideCap()) return MIDDLE_IN_BALL;
  // Puts the middle back.
  loadTurn(box);
  return ALL_CORNERS;
}

function chooseForMinima(box: usize, place: i32, isDivisible: bool): i32 {
  const wantsLattice = job(WALK_USES_LATTICES) !== 0 && isDivisible && suitsLattice(box);
  if (!wantsLattice) return freeTurn(place, LEAN_COSINE) ? MIDDLE : TURN_CORNERS;
  if (!freeTurn(place, LATTICE_LEAN_COSINE)) return isOnTiltLimitOnly() ? NARROWER_TILT_FIRST : TURN_CORNERS;
  // Leaning widens the chord, which must still suit.
  return suitsLattice(box) ? PART_MIDDLES : MIDDLE;
}

/**
 * For a box whose turn is loaded and has this `place` in the domain. Leaves the middle turn where the probes need it,
 * and notes in the report what the walk's bound then rests on.
 */
export function chooseProbes(box: usize, place: i32, isDivisible: bool): i32 {
  if (job(WALK_MINIMA_ONLY) === 0 || !isClearOfRegionEdges(box)) return ALL_CORNERS;
  const probes = isClearOfGuard(box) ? chooseForMinima(box, place, isDivisible) : chooseNearGuard(box, place);
  if (probes !== ALL_CORNERS) set(scratch, REPORT_USED_MINIMA, 1);
  return probes;
}
