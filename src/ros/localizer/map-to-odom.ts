import { frameName } from "../../frames/transform-buffer.js";
import type { Pose } from "../../geometry/pose.js";
import { type Fix, mapFromOdomOf } from "../../follow/fix.js";
import { messageFromPose, secondsFromTime, timeFromSeconds } from "../messages/geometry.js";
import type { Context } from "./context.js";

const PERIOD_MS = 50;

/** With `tf_broadcast`, sends the last accepted transform from the map to the odometry at a steady rate. */
export class MapToOdom {
  private mapFromOdom?: Pose;

  constructor({ node, clock, parameters }: Context) {
    const publisher = node.publisher("tf2_msgs/msg/TFMessage", "/tf", { depth: 100, reliable: true, latched: false });
    let sentAtS = 0;
    clock.onJumpBack(() => this.forget());
    node.every(PERIOD_MS, () => {
      const { tfBroadcast, transformTolerance, globalFrameId, odomFrameId, baseFrameId } = parameters.values;
      const nowS = secondsFromTime(clock.now());
      // While simulated time stands still, tf2 would warn of each repeated stamp.
      if (!tfBroadcast || !baseFrameId || !this.mapFromOdom || nowS === sentAtS) return;
      sentAtS = nowS;
      const { position, orientation } = messageFromPose(this.mapFromOdom);
      const header = { stamp: timeFromSeconds(nowS + transformTolerance), frame_id: frameName(globalFrameId) };
      const transform = { translation: position, rotation: orientation };
      publisher.publish({ transforms: [{ header, child_frame_id: frameName(odomFrameId), transform }] });
    });
  }

  update(fix: Fix): void {
    this.mapFromOdom = mapFromOdomOf(fix) ?? this.mapFromOdom;
  }

  forget(): void {
    this.mapFromOdom = undefined;
  }
}
