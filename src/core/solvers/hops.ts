// ICP can settle with some points on the wrong face of a door or a table top. Starts a little way off find the other.
import { hessianOf, lockedMotions, moved } from "../icp/normal-equations.js";
import type { SampleFit } from "../icp/sample-fit.js";
import type { Pose } from "../geometry/pose.js";
import { eigenpairs } from "../geometry/symmetric-matrix.js";
import { clampToDomain } from "../problem/domain.js";
import type { Problem } from "../problem/problem.js";

const HOP_IN_CUTOFFS = 0.4;

/** Both ways along each of the fit's principal motions. */
export function hopsFrom({ domain, rule }: Problem, fit: SampleFit, pose: Pose): Pose[] {
  const hopM = HOP_IN_CUTOFFS * rule.cutoffM;
  const size = (i: number): number => (i < 3 ? hopM : hopM / fit.leverM);
  const locked = lockedMotions(domain);
  const sums = fit.sums(pose, { reachM: rule.cutoffM, robustScaleM: rule.cutoffM, pointWeight: 0 });
  const rise = hessianOf(sums).map((value, i) => value * size(i % 6) * size(Math.floor(i / 6)));
  const greatest = Math.max(...rise);
  for (const i of locked) rise[7 * i] += 1e6 * greatest;
  return eigenpairs(rise)
    .slice(0, 6 - locked.length)
    .flatMap(({ vector }) =>
      [1, -1].map((sign) =>
        clampToDomain(
          domain,
          moved(
            pose,
            vector.map((share, i) => sign * share * size(i)),
          ),
        ),
      ),
    );
}
