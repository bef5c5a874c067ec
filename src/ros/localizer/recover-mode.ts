import { carried, type Fix } from "../../robot/following/fix.js";
import type { Follower } from "../../robot/following/follower.js";
import { type Judgement, Seeder } from "../../robot/following/seeder.js";
import type { FollowStatus } from "../../robot/following/status.js";
import { believedPose } from "../../robot/frames/believed-pose.js";
import type { Pose } from "../../core/geometry/pose.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { Context } from "./context.js";
import { type ArrivedScan, childFrameOf } from "./scan-intake.js";
import type { Seeds } from "./seeds.js";

/** Judges the robot's own localizer beside a follower, and resets it when it is lost. */
export class RecoverMode {
  private readonly seeder: Seeder;
  /** What we last told the robot, for when nobody else has a belief. */
  private own?: Fix;
  private state = "tracking";

  constructor(
    private readonly context: Context,
    follower: Follower,
    private readonly seeds: Seeds,
  ) {
    this.seeder = new Seeder(
      follower,
      () => context.parameters.values,
      () => seeds.stoodS,
    );
  }

  /** Call it after the follower has seen the scan. */
  judge(scan: ArrivedScan, odomFromBase: Pose | undefined, status: FollowStatus): void {
    const judgement = this.seeder.judge(this.beliefAt(scan, odomFromBase));
    if (judgement.seed) this.seeds.send(scan, { mapFromBase: judgement.seed, odomFromBase }, status.covariance);
    if (status.state === "tracking" && (judgement.seed || this.own))
      this.own = { mapFromBase: status.mapFromBase!, odomFromBase };
    this.report(judgement, status);
  }

  /** For a pose that was found and seeded on request. */
  noteSeed(fix: Fix): void {
    this.own = fix;
    this.seeder.noteSeed();
  }

  private beliefAt(scan: ArrivedScan, odomFromBase: Pose | undefined): Pose | undefined {
    const { globalFrameId: map, odomFrameId: odom, tfBroadcast } = this.context.parameters.values;
    const own = this.own && carried(this.own, { odomFromBase });
    // Either we are the robot's localizer, or we cannot seed the one that it has.
    if (scan.baseFrameId ? tfBroadcast : own) return own;
    const frames = { map, odom, base: childFrameOf(scan) };
    return believedPose(this.context.transforms, frames, secondsFromTime(scan.header.stamp), odomFromBase);
  }

  private report({ health, onMap }: Judgement, status: FollowStatus): void {
    const { node, diagnostics } = this.context;
    if (status.isCovered) return diagnostics.problem("recovery", "warn", status.reason);
    const state = health !== "lost" ? "tracking" : status.state === "tracking" ? "seeding" : "lost";
    const cause = onMap === undefined ? "The robot has no pose" : "The robot's pose does not fit its scans";
    const seeding = `Seeding ${node.resolve("initialpose")} until its localizer agrees in TF; check that one runs.`;
    const message = {
      tracking: "Checking the robot's pose against each scan.",
      lost: `${cause}. ${status.reason}`,
      seeding: `The robot is found. ${this.seeds.hindranceFor() ?? seeding}`,
    }[state];
    const values = { state, believed_inlier_fraction: onMap?.toFixed(2) ?? "none", follower: status.state };
    diagnostics.set("recovery", state === "tracking" ? "ok" : "warn", message, values);
    if (state !== this.state || state !== "tracking")
      node.log.throttled(state === "lost" ? "warn" : "info", state, message);
    this.state = state;
  }
}
