import type { Fix } from "../../robot/following/fix.js";
import { Standstill } from "../../robot/following/standstill.js";
import { IDENTITY, type Pose } from "../../core/geometry/pose.js";
import { norm } from "../../core/geometry/vector.js";
import { BEST_EFFORT } from "../graph/qos.js";
import { secondsFromTime, vec3FromXyz } from "../messages/geometry.js";
import type { Context } from "./context.js";
import type { Costmaps } from "./costmaps.js";
import type { ArrivedScan } from "./scan-intake.js";

/** Autoware's own limit. It answers a seed at any greater speed by dropping its pose. */
const MOVING_FROM_MPS = 1e-3;
const TWIST_LASTS_S = 1;

/** Resets the robot's own localizer, and knows whether the robot stands still enough for that. */
export class Seeds {
  private readonly standstill = new Standstill();
  private twistAtS = -Infinity;

  constructor(
    private readonly context: Context,
    private readonly costmaps: Costmaps,
  ) {
    const { node, parameters } = context;
    let unsubscribe: (() => void) | undefined;
    const listenIfNeeded = (): void => {
      if (parameters.values.seedStandingS === 0) return;
      const qos = { ...BEST_EFFORT, depth: 10 };
      unsubscribe ??= node.subscribe(
        "geometry_msgs/msg/TwistWithCovarianceStamped",
        "twist",
        qos,
        ({ header, twist }) => {
          this.twistAtS = secondsFromTime(header.stamp);
          if (!(norm(vec3FromXyz(twist.twist.linear)) < MOVING_FROM_MPS)) this.standstill.interrupt();
        },
      );
    };
    listenIfNeeded();
    parameters.onChange(listenIfNeeded);
  }

  get stoodS(): number {
    return this.standstill.seconds;
  }

  /** Why no seed may be sent now, with the next step. `ageS` is that of a pose which nothing has carried along since. */
  hindranceFor(ageS = 0): string | undefined {
    const { seedStandingS } = this.context.parameters.values;
    if (seedStandingS === 0 || this.stoodS >= Math.max(seedStandingS, ageS)) return undefined;
    if (this.stoodS >= seedStandingS) return "No seed is sent, since the robot moved during the search. Call again.";
    return `No seed is sent until the robot has been seen to stand for ${seedStandingS} s (seed_standing_s). Stop it.`;
  }

  /** For each scan. `followed` is our own pose of the base, which serves where neither odometry nor a speed does. */
  noteScan(stampS: number, odomFromBase: Pose | undefined, followed: Pose | undefined): void {
    const hasTwist = Math.abs(stampS - this.twistAtS) <= TWIST_LASTS_S;
    this.standstill.note(stampS, odomFromBase ?? (hasTwist ? IDENTITY : followed));
  }

  /** Without a base frame the pose is the sensor's, which no localizer takes. */
  send(scan: ArrivedScan, fix: Fix, covariance: ArrayLike<number> | undefined): void {
    const { outputs, parameters } = this.context;
    if (!scan.baseFrameId) return;
    outputs.sendSeed(
      { stamp: scan.header.stamp, frame_id: parameters.values.globalFrameId },
      fix.mapFromBase,
      covariance,
    );
    this.costmaps.clearOnceAt(fix);
  }
}
