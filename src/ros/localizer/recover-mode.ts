import { believedPose } from "../../frames/believed-pose.js";
import type { Pose } from "../../geometry/pose.js";
import { carried, type Fix } from "../../follow/fix.js";
import { type Attempt, Recovery, type Step } from "../../recovery/recovery.js";
import type { View } from "../../follow/view.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { Context } from "./context.js";
import type { HeldMap } from "./map-holder.js";
import type { ArrivedScan } from "./scan-intake.js";
import type { Searched, Searcher } from "./searcher.js";

/** Resets the robot to a pose at the moment of a scan. */
export type Seed = (scan: ArrivedScan, fix: Fix, proof: Searched | undefined) => void;

/** Runs the recovery's state machine for one map: scans and TF in, searches and seeds out. */
export class RecoverMode {
  private readonly recovery: Recovery;
  private newest?: ArrivedScan;
  private proof?: Searched;
  private seeded?: Fix;

  constructor(
    private readonly context: Context,
    readonly map: HeldMap,
    private readonly searcher: Searcher,
    private readonly seed: Seed,
  ) {
    this.recovery = new Recovery(map.localizer, () => context.parameters.values);
  }

  observe(scan: ArrivedScan, view: View): void {
    this.newest = scan;
    this.act(() => this.recovery.observe(view, this.beliefAt(scan, view)));
  }

  /** For a pose that was found and seeded on request. */
  adopt(view: View, searched: Searched): void {
    [this.proof, this.seeded] = [searched, searched.fix];
    this.recovery.adopt(view, searched.result);
  }

  stop(): void {
    this.recovery.stop();
    this.context.diagnostics.set("recovery", "ok", "Off.");
  }

  private beliefAt({ header, baseFrameId }: ArrivedScan, view: View): Pose | undefined {
    const { globalFrameId: map, odomFrameId: odom, tfBroadcast } = this.context.parameters.values;
    const own = this.seeded && carried(this.seeded, view);
    // Either we are the robot's localizer, or we cannot seed the one that it has.
    if (baseFrameId ? tfBroadcast : own) return own;
    const frames = { map, odom, base: baseFrameId || header.frame_id };
    return believedPose(this.context.transforms, frames, secondsFromTime(header.stamp), view.odomFromBase);
  }

  private act(decide: () => Step): void {
    const before = this.recovery.state;
    const { search, seed } = decide();
    if (seed) this.seed(this.newest!, (this.seeded = seed), this.proof);
    if (search) void this.attempt(this.newest!, search);
    this.report(this.recovery.state !== before);
  }

  private async attempt(scan: ArrivedScan, attempt: Attempt): Promise<void> {
    const fail = (error: unknown): undefined =>
      void this.context.diagnostics.failure("search", "A search failed", error);
    const searched = await this.searcher.search(this.map, scan, attempt.view, attempt).catch(fail);
    if (this.map.retired.aborted || attempt.signal.aborted) return;
    this.proof = searched;
    try {
      this.act(() => this.recovery.conclude(attempt, searched?.result));
    } catch (error) {
      fail(error);
    }
  }

  private report(hasChanged: boolean): void {
    const { node, diagnostics } = this.context;
    const { state, believedFraction, isCovered } = this.recovery;
    if (isCovered) {
      const message =
        "The scans show next to nothing, so the pose is not checked. Uncover the sensor, or check scan_scale.";
      return diagnostics.problem("recovery", "warn", message);
    }
    const cause = believedFraction === undefined ? "The robot has no pose" : "The robot's pose does not fit its scans";
    const message = {
      tracking: "Checking the robot's pose against each scan.",
      lost: `${cause}. Searching; if that stays ambiguous, drive or turn the robot.`,
      seeding: `The robot is found. Seeding ${node.resolve("initialpose")} until its localizer agrees in TF; check that one runs.`,
    }[state];
    const values = { state, believed_inlier_fraction: believedFraction?.toFixed(2) ?? "none" };
    diagnostics.set("recovery", state === "tracking" ? "ok" : "warn", message, values);
    if (hasChanged && state === "tracking") diagnostics.set("search", "ok", "None is needed.");
    if (hasChanged || state !== "tracking") node.log.throttled(state === "lost" ? "warn" : "info", state, message);
  }
}
