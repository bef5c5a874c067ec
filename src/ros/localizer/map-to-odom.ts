import { frameName } from "../../robot/frames/transform-buffer.js";
import { compose, type Pose } from "../../core/geometry/pose.js";
import { type Fix, mapFromOdomOf } from "../../robot/following/fix.js";
import { isSamePlace } from "../../robot/following/seeder.js";
import { messageFromPose, secondsFromTime, timeFromSeconds } from "../messages/geometry.js";
import type { Time } from "../messages/types.js";
import type { Context } from "./context.js";
import type { Costmaps } from "./costmaps.js";
import { eased } from "./eased.js";
import { type ArrivedScan, childFrameOf } from "./scan-intake.js";

const PERIOD_MS = 50;

/** In track mode or with `tf_broadcast`, sends the last transform from the map to the odometry at a steady rate. */
export class MapToOdom {
  private readonly publisher;
  private mapFromOdom?: Pose;
  /** Unset when the transform comes from a search. */
  private trackedAtS?: number;
  private sentAtS = 0;

  constructor(
    private readonly context: Context,
    private readonly costmaps: Costmaps,
  ) {
    const { node, clock } = context;
    this.publisher = node.publisher("tf2_msgs/msg/TFMessage", "/tf", { depth: 100, reliable: true, latched: false });
    clock.onJumpBack(() => this.forget());
    node.every(PERIOD_MS, () => this.repeat());
  }

  /** For the result of a search. */
  update(fix: Fix): void {
    this.mapFromOdom = mapFromOdomOf(fix) ?? this.mapFromOdom;
    this.trackedAtS = undefined;
  }

  /** For a tracked scan. It is eased at the base, since a small turn there moves a far origin a long way. */
  track(scan: ArrivedScan, { mapFromBase, odomFromBase }: Fix): void {
    if (!odomFromBase) {
      // The base moves, so this transform is true for its scan alone, and is neither repeated nor dated ahead.
      if (this.sendsBase(scan)) this.send(scan.header.stamp, childFrameOf(scan), mapFromBase);
      return;
    }
    const carried = this.mapFromOdom ? compose(this.mapFromOdom, odomFromBase) : mapFromBase;
    const isSent = this.context.parameters.values.mode === "track";
    if (isSent && !isSamePlace(carried, mapFromBase)) this.costmaps.clearOnceAt({ mapFromBase, odomFromBase });
    this.update({
      mapFromBase: eased(carried, mapFromBase, scan.stampS - (this.trackedAtS ?? -Infinity)),
      odomFromBase,
    });
    this.trackedAtS = scan.stampS;
    this.repeat();
  }

  /** Whether the base hangs from the map itself. A frame has one parent, so it must have no other. */
  sendsBase(scan: ArrivedScan): boolean {
    const { mode, globalFrameId } = this.context.parameters.values;
    const parent = this.context.transforms.ancestry(childFrameOf(scan), scan.stampS).at(1);
    return mode === "track" && !this.mapFromOdom && (parent === undefined || parent === frameName(globalFrameId));
  }

  forget(): void {
    this.mapFromOdom = undefined;
  }

  private repeat(): void {
    const { mode, tfBroadcast, transformTolerance, odomFrameId, baseFrameId } = this.context.parameters.values;
    const isOn = mode === "track" ? this.trackedAtS !== undefined : tfBroadcast && baseFrameId !== "";
    const nowS = secondsFromTime(this.context.clock.now());
    // While simulated time stands still, tf2 would warn of each repeated stamp.
    if (!isOn || !this.mapFromOdom || nowS === this.sentAtS) return;
    this.sentAtS = nowS;
    this.send(timeFromSeconds(nowS + transformTolerance), frameName(odomFrameId), this.mapFromOdom);
  }

  private send(stamp: Time, child_frame_id: string, mapFromChild: Pose): void {
    const { position, orientation } = messageFromPose(mapFromChild);
    const header = { stamp, frame_id: frameName(this.context.parameters.values.globalFrameId) };
    const transform = { translation: position, rotation: orientation };
    this.publisher.publish({ transforms: [{ header, child_frame_id, transform }] });
  }
}
