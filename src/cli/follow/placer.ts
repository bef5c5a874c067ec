// Where the sensor is on the robot, and the robot in its odometry, as far as a bag's TF tells.
import type { RobotScan } from "../../robot/following/robot-scan.js";
import { TF_AHEAD_S } from "../../io/formats/bag/recorded-transforms.js";
import { frameName } from "../../robot/frames/transform-buffer.js";
import type { Pose } from "../../core/geometry/pose.js";
import type { WantedFrames } from "./flags.js";
import type { TimedScan } from "./timed-scans.js";
import { timeText, type Troubles } from "./troubles.js";

export interface Placement extends Pick<RobotScan, "baseFromScan" | "odomFromBase"> {
  readonly baseFrame: string;
}

const USUAL_BASES = ["base_link", "base_footprint"];
/** At a bag's ends a few scans usually lack their TF. That is worth no message. */
const NOTABLE_HOLE_S = 1;
const UNAIDED = "the scans alone carry the pose";

export class Placer {
  private mount?: { baseFrame: string; baseFromScan: Pose };
  private hasFollowedSensor = false;
  private holeFromS?: number;
  private distrustedUntilS = -Infinity;

  constructor(
    private readonly frames: WantedFrames,
    private readonly hasTransforms: boolean,
    private readonly troubles: Troubles,
  ) {}

  /** Gives nothing while TF lacks a base that the user insists on. */
  place(scan: TimedScan): Placement | undefined {
    const { base, insistsOnBase } = this.frames;
    const mount = (this.mount = this.mountAt(scan) ?? this.mount);
    if (!mount && base && insistsOnBase) {
      this.troubles.passOver(
        "base",
        `TF does not join "${scan.frame}" and "${base}", and scans are passed over until it does. Check --base-frame-id.`,
      );
      return undefined;
    }
    this.tellOfBase(scan);
    const baseFrame = mount?.baseFrame ?? scan.frame;
    return { ...mount, baseFrame, odomFromBase: this.hasTransforms ? this.odometryAt(scan, baseFrame) : undefined };
  }

  private get bases(): string[] {
    const { base } = this.frames;
    return base === undefined ? USUAL_BASES : [frameName(base)].filter(Boolean);
  }

  private mountAt({ frame, stampS, transforms }: TimedScan): Placer["mount"] {
    for (const baseFrame of this.mount ? [this.mount.baseFrame] : this.bases) {
      // Time 0 asks for the latest, which serves for a mount that is sent now and then.
      const baseFromScan =
        transforms.lookup(baseFrame, frame, stampS).pose ?? transforms.lookup(baseFrame, frame, 0).pose;
      if (baseFromScan) return { baseFrame, baseFromScan };
    }
    return undefined;
  }

  private tellOfBase({ frame, elapsedS }: TimedScan): void {
    const { mount, troubles, bases } = this;
    if (!this.hasTransforms) {
      troubles.tell(
        "tf",
        `It has no TF, so the poses are those of the sensor "${frame}", and ${UNAIDED}. Record /tf and /tf_static too.`,
      );
    } else if (!mount && bases.length > 0) {
      this.hasFollowedSensor = true;
      troubles.tell(
        "base",
        `TF does not join "${frame}" and "${bases[0]}", so the poses are the sensor's. Name the base with --base-frame-id.`,
      );
    } else if (mount && this.hasFollowedSensor) {
      troubles.tell(
        "late base",
        `From ${timeText(elapsedS)} on TF has "${mount.baseFrame}". The follower starts afresh, with the poses of that frame.`,
      );
    }
  }

  private odometryAt({ stampS, elapsedS, hasJumpedBack, transforms }: TimedScan, baseFrame: string): Pose | undefined {
    const { troubles } = this;
    // TF may not have made the jump yet.
    if (hasJumpedBack) return undefined;
    const found = transforms.lookup(this.frames.odom, baseFrame, stampS);
    if (found.pose) {
      this.holeFromS = undefined;
      return elapsedS > this.distrustedUntilS ? found.pose : undefined;
    }
    if (found.problem === "unconnected") {
      troubles.tell("odometry", `${found.reason}. Without odometry ${UNAIDED}. Name its frame with --odom-frame-id.`);
      return undefined;
    }
    // TF is read ahead, so the end of this hole would be filled with a straight line.
    if (found.problem === "pending") this.distrustedUntilS = elapsedS + TF_AHEAD_S;
    this.holeFromS ??= elapsedS;
    if (elapsedS - this.holeFromS >= NOTABLE_HOLE_S) {
      troubles.tell(
        "hole",
        `The odometry has a hole from ${timeText(this.holeFromS)} on: ${found.reason}. In each hole ${UNAIDED}.`,
      );
    }
    return undefined;
  }
}
