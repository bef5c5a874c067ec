// What makes two sensors a rig: one transform between them, and one offset between their clocks.
import { moved } from "../../core/icp/normal-equations.js";
import { compose, type Pose } from "../../core/geometry/pose.js";
import { radFromDeg } from "../../core/geometry/rotation.js";
import { cross, subtract } from "../../core/geometry/vector.js";
import { inverseOf, type Matrix6, roundCovariance } from "../../robot/matching/uncertainty.js";
import type { Sensor } from "../captures.js";
import { relativeSlopes, type Tie } from "./adjustment.js";
import { type Equations, slopesFrom, termFor } from "./equations.js";
import type { Keyframe } from "./keyframes.js";
import type { Path } from "./path.js";
import { between, negated, type Twist, twistTo, UNIT_TWISTS } from "./twist.js";

/** How well one pair of keyframes gives the transform, with the parent's pose taken between two of its frames. */
const PAIR_INFORMATION = inverseOf(roundCovariance(0.003, radFromDeg(0.1)));
const PAIR_HALVED_AT_SIGMAS = 10;
/** Neighbouring pairs see the same surfaces, so about this many share their errors. */
const SHARING_PAIRS = 4;
/** Drivers stamp a frame up to a few frames late. */
const CLOCK_DEVIATION_S = 0.1;

/** Its unknowns are the child's position, its turns about the parent's axes, and the offset. The parent's keyframes come first. */
export class Mount implements Tie {
  readonly unknowns = 7;
  /** Added to the child's stamps, it gives the parent's time. In a steady turn it looks just like a yaw. */
  clockOffsetS = 0;
  private readonly count: number;

  constructor(
    public parentFromChild: Pose,
    private readonly keyframes: Record<Sensor, readonly Keyframe[]>,
    private readonly parentPath: Path,
  ) {
    this.count = keyframes.parent.length;
  }

  /** Where the parent was when the child took keyframe `i`, given the pose of its own. */
  parentBeside(i: number, worldFromParent: Pose): Pose {
    const later = this.parentPath.poseAt(this.keyframes.child[i].timeS + this.clockOffsetS);
    return compose(worldFromParent, between(this.keyframes.parent[i].startFromSensor, later));
  }

  /** How far each pair of keyframes is from the transform. */
  errorsAt(poses: readonly Pose[]): Twist[] {
    return this.keyframes.child.map((_, i) =>
      twistTo(this.parentFromChild, between(this.parentBeside(i, poses[i]), poses[this.count + i])),
    );
  }

  addTerms(equations: Equations, poses: readonly Pose[]): void {
    const first = 6 * poses.length;
    const ofTransform = slopesFrom(first, twistsOfChild(this.parentFromChild).map(negated));
    for (const [i, error] of this.errorsAt(poses).entries()) {
      const velocity = this.parentPath.velocityAt(this.keyframes.child[i].timeS + this.clockOffsetS);
      equations.add(termFor(error, PAIR_INFORMATION, PAIR_HALVED_AT_SIGMAS), [
        ...relativeSlopes(this.parentBeside(i, poses[i]), i, this.count + i),
        ...ofTransform,
        [first + 6, negated(velocity)],
      ]);
    }
    equations.expect(first + 6, -this.clockOffsetS, CLOCK_DEVIATION_S);
  }

  move(by: readonly number[]): void {
    this.parentFromChild = moved(this.parentFromChild, by);
    this.clockOffsetS += by[6];
  }

  /** Of the transform, whatever the poses and the offset are. */
  covarianceIn(equations: Equations): Matrix6 {
    const first = 12 * this.count;
    return UNIT_TWISTS.flatMap((_, i) => equations.covarianceWith(first + i).slice(first, first + 6)).map(
      (value) => SHARING_PAIRS * value,
    );
  }
}

/** The child's shifts and its turns about itself, as twists in the parent's frame. */
export function twistsOfChild({ translation }: Pose): Twist[] {
  return UNIT_TWISTS.map(([x, y, z, ...[aboutX, aboutY, aboutZ]]) => [
    ...subtract([x, y, z], cross([aboutX, aboutY, aboutZ], translation)),
    aboutX,
    aboutY,
    aboutZ,
  ]);
}
