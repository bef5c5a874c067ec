// The bounds of Yang, Li, Campbell and Jia, "Go-ICP" (2016), section 4. docs/paper.md has what is added to them.
import { norm, type Vec3 } from "../geometry/vector.js";
import { costOf, type CostRule } from "../problem/objective.js";

/** Covers float64 in the rotated points and in the radii themselves. */
const ROUND_UP = 1 + 1e-9;

/** Theorem 1, first part: γr over |x|. The half diagonal is the paper's √3 σ for a cube. */
export function rotationUncertainty(halfSidesRad: Vec3): number {
  return 2 * Math.sin(Math.min(norm(halfSidesRad) / 2, Math.PI / 2)) * ROUND_UP;
}

/** Theorem 1, second part: γt. */
export function translationUncertaintyM(halfSidesM: Vec3): number {
  return norm(halfSidesM) * ROUND_UP;
}

/** Theorem 2: no pose of the two cubes brings a point nearer to the map than this. */
function residualFloorM(centreResidualM: number, rotationRadiusM: number, translationRadiusM: number): number {
  return Math.max(centreResidualM - (rotationRadiusM + translationRadiusM), 0);
}

/** Corollaries 1 and 2: the cost, trimmed by selection or truncated, of Theorem 2's residuals. Overwrites `floorsM`. */
export function costFloor(
  rule: CostRule,
  centreResidualsM: Float64Array,
  rotationRadiiM: Float64Array,
  translationRadiusM: number,
  floorsM: Float64Array,
): number {
  for (let i = 0; i < floorsM.length; i++) {
    floorsM[i] = residualFloorM(centreResidualsM[i], rotationRadiiM[i], translationRadiusM);
  }
  return costOf(rule, floorsM);
}
