import type { Fix } from "../../robot/following/fix.js";
import { Follower } from "../../robot/following/follower.js";
import type { RobotScan } from "../../robot/following/robot-scan.js";
import type { FollowOptions, FollowSearch } from "../../robot/following/options.js";
import type { RememberedPose } from "../../io/stored/remembered-pose.js";
import { frameName } from "../../robot/frames/transform-buffer.js";
import { IDENTITY, invert } from "../../core/geometry/pose.js";
import type { Context } from "./context.js";
import type { HeldMap } from "./map-holder.js";
import type { MapToOdom } from "./map-to-odom.js";
import type { PoseMemory } from "./pose-memory.js";
import { RecoverMode } from "./recover-mode.js";
import { type ArrivedScan, childFrameOf } from "./scan-intake.js";
import type { SearchedView, Searcher } from "./searcher.js";
import type { Seeds } from "./seeds.js";
import type { StatusTopic } from "./status-topic.js";
import { showTrack } from "./track-mode.js";

/** Where a follower's findings go. They outlive it. */
export interface Outlets {
  readonly searcher: Searcher;
  readonly mapToOdom: MapToOdom;
  readonly statusTopic: StatusTopic;
  readonly memory: PoseMemory;
  readonly seeds: Seeds;
}

export function framesOf(
  { parameters }: Context,
  map: HeldMap,
  scan: ArrivedScan,
): Omit<RememberedPose, "mapFromBase"> {
  const mapFrame = frameName(parameters.values.globalFrameId);
  return { mapHash: map.localizer.map.hash, mapFrame, baseFrame: childFrameOf(scan) };
}

function optionsOf({ parameters }: Context): FollowOptions {
  const { minTrackingFraction, lostAfterS, minHeightM, maxHeightM } = parameters.values;
  return { ...parameters.settings, minTrackingFraction, lostAfterS, minHeightM, maxHeightM };
}

function viewOf({ scan, points }: FollowSearch): SearchedView {
  return { points, scanFromBase: invert(scan.baseFromScan ?? IDENTITY) };
}

/** One follower, for one sensor in one map, and all that is published of it. */
export class FollowedRun {
  readonly follower: Follower;
  private recover?: RecoverMode;
  /** A search ends long after its scan, and is published under that scan's header. */
  private readonly arrivals = new WeakMap<RobotScan, Pick<ArrivedScan, "header" | "baseFrameId">>();

  constructor(
    private readonly context: Context,
    private map: HeldMap,
    private readonly outlets: Outlets,
  ) {
    this.follower = new Follower(map.localizer, {
      ...optionsOf(context),
      onAnswer: (search) => outlets.searcher.answer(this.arrivals.get(search.scan)!, viewOf(search), search.result),
      onSearch: (search) => outlets.searcher.publish(this.arrivals.get(search.scan)!, viewOf(search), search.result),
      onSearchError: (error) => context.diagnostics.failure("search", "A search failed", error),
    });
  }

  redraw(map: HeldMap): void {
    this.map = map;
    this.follower.redraw(map.localizer);
  }

  takeParameters(): void {
    this.follower.configure(optionsOf(this.context));
    if (this.context.parameters.values.mode !== "recover") this.recover = undefined;
  }

  observe(scan: ArrivedScan, robotScan: RobotScan): void {
    const { context, follower } = this;
    const { mapToOdom, statusTopic, memory, seeds } = this.outlets;
    const { odomFromBase } = robotScan;
    this.arrivals.set(robotScan, { header: scan.header, baseFrameId: scan.baseFrameId });
    const before = follower.status?.state;
    const status = follower.observe(robotScan);
    if (status.state === "tracking") {
      const mapFromBase = status.mapFromBase!;
      mapToOdom.track(scan, { mapFromBase, odomFromBase });
      memory.note({ ...framesOf(context, this.map, scan), mapFromBase });
      if (before !== "tracking") context.diagnostics.set("search", "ok", "None is needed.");
    }
    statusTopic.show(scan, { ...status, placeCount: status.places.length });
    if (context.parameters.values.mode === "track") showTrack(context, scan, status, status.state !== before);
    else (this.recover ??= new RecoverMode(context, follower, seeds)).judge(scan, odomFromBase, status);
  }

  /** For a pose that was found and seeded on request. */
  noteSeed(fix: Fix): void {
    this.recover?.noteSeed(fix);
  }
}
