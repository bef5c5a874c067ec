import type { LocateResult } from "../../core/certificate/result.js";
import { chordM, leverJacobian } from "../../core/geometry/lever.js";
import { compose, type Pose } from "../../core/geometry/pose.js";
import { rotate } from "../../core/geometry/rotation.js";
import { distance, type Vec3 } from "../../core/geometry/vector.js";

export interface ResultAtFrame {
  readonly mapFromFrame: Pose;
  readonly positionRadiusM: number;
  readonly covariance: number[];
  readonly alternatives: readonly { mapFromFrame: Pose; cost: number }[];
}

/** J C Jᵀ: the covariance at the end of the lever. */
function covarianceAlong(lever: Vec3, covariance: readonly number[]): number[] {
  const jacobian = leverJacobian(lever);
  return jacobian.flatMap((row) =>
    jacobian.map((column) => covariance.reduce((sum, c, i) => sum + row[Math.floor(i / 6)] * c * column[i % 6], 0)),
  );
}

/** What a result says of a frame that is fixed to the sensor, such as the robot's base. */
export function resultAtFrame(result: LocateResult, scanFromFrame: Pose): ResultAtFrame {
  const { pivot, radiusM, radiusDeg } = result.certificate;
  // Within the radii the pivot moves by radiusM at most, and a turn about it adds at most the chord of radiusDeg.
  const positionRadiusM = radiusM + chordM(radiusDeg, distance(pivot, scanFromFrame.translation));
  return {
    mapFromFrame: compose(result.mapFromScan, scanFromFrame),
    positionRadiusM,
    covariance: covarianceAlong(rotate(result.mapFromScan.rotation, scanFromFrame.translation), result.covariance),
    alternatives: result.alternatives.map(({ mapFromScan, cost }) => ({
      mapFromFrame: compose(mapFromScan, scanFromFrame),
      cost,
    })),
  };
}
