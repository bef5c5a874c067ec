import type { RobotScan } from "../../robot/following/robot-scan.js";
import { IDENTITY, type Pose } from "../../core/geometry/pose.js";
import type { Random } from "../../core/geometry/random.js";
import { laserSweep, poseAt, Wheels } from "../simulation/index.js";
import type { LaserSweep, Pace, Stance, World } from "../simulation/index.js";

export const BASE_FROM_LASER: Pose = { ...IDENTITY, translation: [0.1, 0, 0.3] };
export const SCAN_PERIOD_S = 0.1;
/** 0.8 m/s and 90°/s. */
export const ROBOT_PACE: Pace = { stepM: 0.08, stepDeg: 9 };
export const DRIFT_DEG_PER_M = 2;

/** All that the robot senses at one moment. */
export interface Reading extends RobotScan {
  readonly odomFromBase: Pose;
  /** The same returns, as a driver sends them. */
  readonly sweep: LaserSweep;
}

/** A robot in simulated time. Setting its stance carries it off, and its wheels notice nothing. */
export class Robot {
  private readonly wheels: Wheels;
  private scanCount = 0;

  constructor(
    readonly world: World,
    public stance: Stance,
    private readonly random: Random,
  ) {
    this.wheels = new Wheels(random, { driftDegPerM: DRIFT_DEG_PER_M });
  }

  /** Takes one scan period, and ends with a scan. */
  stepTo(next: Stance): Reading {
    this.wheels.roll(poseAt(this.stance), poseAt(next));
    this.stance = next;
    const sweep = laserSweep(this.world, poseAt(next, BASE_FROM_LASER), this.random);
    const { odomFromBase } = this.wheels;
    const stampS = SCAN_PERIOD_S * ++this.scanCount;
    return { stampS, sweep, points: sweep.points, isLaser: true, baseFromScan: BASE_FROM_LASER, odomFromBase };
  }
}
