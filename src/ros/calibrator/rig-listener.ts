import { setTimeout as sleep } from "node:timers/promises";
import type { Sensor } from "../../calibration/captures.js";
import { SensorFrames } from "../../calibration/rig/sensor-frames.js";
import { frameName } from "../../robot/frames/transform-buffer.js";
import type { Points } from "../../core/geometry/vector.js";
import { RangeSensor, type Reading } from "../graph/range-sensor.js";
import type { RosNode } from "../graph/ros-node.js";
import { watchSilence } from "../graph/silence.js";

const LOOK_EVERY_MS = 20;

export interface SensorTopic {
  readonly topic: string;
  readonly infoTopic: string | undefined;
  readonly role: Sensor;
  /** How the user names another topic. */
  readonly argument: string;
}

/** The frames of each topic, in the topics' order. */
export type Heard = readonly (readonly Points[])[];

/** Listens to the sensors' topics, and decodes them only while a capture is taken. */
export class RigListener {
  /** From the messages' headers, in the topics' order. */
  readonly frameIds: (string | undefined)[] = [];
  private gathering: SensorFrames[] | undefined;

  constructor(
    private readonly node: RosNode,
    private readonly topics: readonly SensorTopic[],
  ) {
    for (const [index, { topic, infoTopic }] of topics.entries()) {
      const sensor = new RangeSensor(
        node,
        topic,
        (reading) => {
          noteHeard();
          this.receive(index, reading);
        },
        { infoTopic },
      );
      const noteHeard = watchSilence(node, [sensor], (why) => node.log.throttled("warn", `silent ${topic}`, why));
    }
  }

  /** Gives the frames, or the reason why a topic gave none. */
  async capture(frames: number, timeoutS: number): Promise<Heard | string> {
    const gathered = (this.gathering = this.topics.map(({ role }) => new SensorFrames(role, frames)));
    const deadlineMs = performance.now() + 1000 * timeoutS;
    while (gathered.some(({ hasEnough }) => !hasEnough) && performance.now() < deadlineMs) await sleep(LOOK_EVERY_MS);
    this.gathering = undefined;
    const silent = this.topics.filter((_, i) => gathered[i].frames.length === 0);
    if (silent.length > 0) return silent.map((sensor) => this.whySilent(sensor, timeoutS)).join(" ");
    for (const [i, { topic }] of this.topics.entries()) {
      if (gathered[i].hasEnough) continue;
      const count = `${gathered[i].frames.length} of ${frames} frames`;
      this.node.log.say("warn", `${this.node.resolve(topic)} gave only ${count}, so a motion may go unnoticed.`);
    }
    return gathered.map((sensor) => sensor.frames);
  }

  private receive(index: number, reading: Reading): void {
    if (!this.gathering) return;
    this.frameIds[index] = frameName(reading.header.frame_id);
    const points = reading.points();
    if (points.some((value) => value !== 0)) this.gathering[index].add(points);
  }

  private whySilent({ topic, argument }: SensorTopic, timeoutS: number): string {
    const advice =
      this.node.publishersOf(topic).length === 0
        ? `Nothing publishes it: start the driver, or name another topic with ${argument}.`
        : "It has a publisher: check with ros2 topic that its messages have returns in them, and that a depth image has its camera_info.";
    return `No points arrived on ${this.node.resolve(topic)} within ${timeoutS} s. ${advice}`;
  }
}
