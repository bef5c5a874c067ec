// Yang, Li, Campbell and Jia, "Go-ICP" (2016), section 4. The bounds that run for every point are in kernel/paper/bounds.ts.
import { norm, type Vec3 } from "../../geometry/vector.js";

/** Covers float64 in the rotated points and in the radii themselves. */
const ROUND_UP = 1 + 1e-9;

/** Theorem 1, first part: γr over |x|. The half diagonal is the paper's √3 σ for a cube. */
export function rotationUncertainty(halfSidesRad: Vec3): number {
  return 2 * Math.sin(Math.min(norm(halfSidesRad) / 2, Math.PI / 2)) * ROUND_UP;
}
