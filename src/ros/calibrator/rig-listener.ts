import { setTimeout as sleep } from "node:timers/promises";
import { type Sensor, SENSORS } from "../../calibration/captures.js";
import { FrameCollector } from "../../calibration/frame-collector.js";
import { frameName } from "../../frames/transform-buffer.js";
import type { Points } from "../../geometry/vector.js";
import { RangeSensor, type Reading } from "../graph/range-sensor.js";
import type { RosNode } from "../graph/ros-node.js";
import { watchSilence } from "../graph/silence.js";

const LOOK_EVERY_MS = 20;

/** Listens to the topics `parent` and `child`, and decodes them only while a capture is taken. */
export class RigListener {
  /** From the messages' headers. */
  readonly frameIds: Partial<Record<Sensor, string>> = {};
  private collector: FrameCollector | undefined;
  private readonly heard: readonly Sensor[];

  /** With `childPoints`, the child has no topic. */
  constructor(
    private readonly node: RosNode,
    private readonly childPoints: Points | undefined,
  ) {
    this.heard = childPoints ? ["parent"] : SENSORS;
    for (const sensor of this.heard) {
      const topic = new RangeSensor(
        node,
        sensor,
        (reading) => {
          noteHeard();
          this.receive(sensor, reading);
        },
        { infoTopic: `${sensor}_camera_info` },
      );
      const noteHeard = watchSilence(node, [topic], (why) => node.log.throttled("warn", `silent ${sensor}`, why));
    }
  }

  /** Gives the frames, or the reason why a topic gave none. */
  async capture(frames: number, timeoutS: number): Promise<FrameCollector | string> {
    const collector = (this.collector = new FrameCollector(frames));
    if (this.childPoints) collector.add("child", this.childPoints);
    const lacking = (): Sensor[] => this.heard.filter((sensor) => !collector.hasEnough(sensor));
    const deadlineMs = performance.now() + 1000 * timeoutS;
    while (lacking().length > 0 && performance.now() < deadlineMs) await sleep(LOOK_EVERY_MS);
    this.collector = undefined;
    const silent = this.heard.filter((sensor) => collector[sensor].length === 0);
    if (silent.length > 0) return silent.map((sensor) => this.whySilent(sensor, timeoutS)).join(" ");
    for (const sensor of lacking()) {
      const count = `${collector[sensor].length} of ${frames} frames`;
      this.node.log.say("warn", `${this.node.resolve(sensor)} gave only ${count}, so a motion may go unnoticed.`);
    }
    return collector;
  }

  private receive(sensor: Sensor, reading: Reading): void {
    if (!this.collector) return;
    this.frameIds[sensor] = frameName(reading.header.frame_id);
    const points = reading.points();
    if (points.some((value) => value !== 0)) this.collector.add(sensor, points);
  }

  private whySilent(sensor: Sensor, timeoutS: number): string {
    const advice =
      this.node.publishersOf(sensor).length === 0
        ? `Nothing publishes it: start the driver, or name another topic with ${sensor}:=TOPIC.`
        : "It has a publisher: check with ros2 topic that its messages have returns in them, and that a depth image has its camera_info.";
    return `No points arrived on ${this.node.resolve(sensor)} within ${timeoutS} s. ${advice}`;
  }
}
