// Looks for rivals just outside the radii, along the motions that the fit holds most weakly.
import type { Slide } from "../../certificate/result.js";
import { hessianOf, lockedMotions, motionBetween, moved } from "../../icp/normal-equations.js";
import type { SampleFit, Scored } from "../../icp/sample-fit.js";
import type { Pose } from "../../geometry/pose.js";
import { radFromDeg } from "../../geometry/rotation.js";
import { eigenpairs } from "../../geometry/symmetric-matrix.js";
import { canonicalDirection, norm, normalized } from "../../geometry/vector.js";
import { SUMS_WEIGHT } from "../../wasm/layout.js";
import { clampToDomain } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";

/** In radii. A map's own spacing makes a valley's floor bumpy, so several spots are tried. */
const TRIED_DISTANCES = [1.02, -1.02, 1.15, -1.15, 1.3, -1.3];
/** Noisy normals make even a free motion look a little stiff. */
const STIFF_IN_MARGINS = 40;

export interface Valley {
  readonly slide: Slide;
  readonly rival: Scored;
}

export function findValleys(problem: Problem, fit: SampleFit, centre: Scored, bar: number): Valley[] {
  const { domain, rule, radiusM } = problem;
  const radiusRad = radFromDeg(problem.radiusDeg);
  const sums = fit.sums(centre.pose, { reachM: rule.cutoffM, robustScaleM: rule.cutoffM, pointWeight: 0 });
  // Motions are measured in radii, so an eigenvalue is about the rise in cost at the rim.
  const radius = (i: number): number => (i < 3 ? radiusM : radiusRad);
  const rise = hessianOf(sums).map(
    (value, i) => (value * radius(i % 6) * radius(Math.floor(i / 6))) / Math.max(1, sums[SUMS_WEIGHT]),
  );
  const stiff = STIFF_IN_MARGINS * (bar - centre.cost);
  for (const i of [...lockedMotions(domain), ...(domain.maxTiltRad < radiusRad / 2 ? [3, 4] : [])])
    rise[7 * i] += 1e6 * stiff;
  const inRadii = (motion: readonly number[]): [shift: number, turn: number] => [
    norm([motion[0], motion[1], motion[2]]) / radiusM,
    norm([motion[3], motion[4], motion[5]]) / radiusRad,
  ];

  const valleys: Valley[] = [];
  for (const { value, vector } of eigenpairs(rise)) {
    if (value > stiff) break;
    const motion = vector.map((share, i) => share * radius(i));
    const [shift, turn] = inRadii(motion);
    for (const radii of TRIED_DISTANCES) {
      const step = motion.map((part) => (part * radii) / Math.max(shift, turn));
      const pose: Pose = clampToDomain(domain, moved(centre.pose, step));
      if (!(Math.max(...inRadii(motionBetween(centre.pose, pose))) > 1)) continue;
      const rival = fit.score(pose);
      if (rival.cost >= bar) {
        if (Math.abs(radii) < 1.1 || rival.cost < 2 * bar - centre.cost) continue;
        break;
      }
      const [kind, at] = shift >= turn ? (["translation", 0] as const) : (["rotation", 3] as const);
      valleys.push({ rival, slide: { kind, direction: normalized(canonicalDirection(motion.slice(at))) } });
      break;
    }
  }
  return valleys;
}
