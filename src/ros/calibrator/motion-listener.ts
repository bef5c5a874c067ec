import { setTimeout as sleep } from "node:timers/promises";
import { type Sensor, SENSORS } from "../../calibration/captures.js";
import type { StampedFrame, Stretch } from "../../calibration/motion/result.js";
import { StretchCollector } from "../../calibration/motion/stretch.js";
import { InputError } from "../../core/errors/input-error.js";
import { frameName } from "../../robot/frames/transform-buffer.js";
import { parameterName } from "../../core/settings/spelling.js";
import { RangeSensor, type Reading } from "../graph/range-sensor.js";
import type { RosNode } from "../graph/ros-node.js";
import { watchSilence } from "../graph/silence.js";
import { secondsFromTime } from "../messages/geometry.js";
import { CALIBRATOR_PARAMETERS, type CalibratorParameters } from "./parameter-table.js";

const LOOK_EVERY_MS = 20;
/** A dropped frame is a longer step for scan matching, so a few may wait. */
const QUEUE_DEPTH = 30;
const FOR_STANDING_STILL = ["rigTopics", "childFile", "frames", "captures", "freeSpace"] as const;

/** Records the topics `parent` and `child` once, while the rig moves. */
export class MotionListener {
  /** From the messages' headers, the parent's first. */
  readonly frameIds: (string | undefined)[] = [];
  private readonly collector = new StretchCollector();
  private readonly keptAtMs = { parent: performance.now(), child: performance.now() };
  private isOver = false;

  constructor(
    private readonly node: RosNode,
    private readonly values: CalibratorParameters,
  ) {
    const idle = FOR_STANDING_STILL.find((name) => values[name] !== CALIBRATOR_PARAMETERS[name].default);
    if (idle)
      throw new InputError(`${parameterName(idle)} is for a rig that stands still, so it does not go with motion_s.`);
    for (const sensor of SENSORS) {
      const onReading = (reading: Reading): void => {
        noteHeard();
        this.receive(sensor, reading);
      };
      const topic = new RangeSensor(node, sensor, onReading, {
        infoTopic: `${sensor}_camera_info`,
        depth: QUEUE_DEPTH,
      });
      const noteHeard = watchSilence(node, [topic], (why) => {
        if (!this.isOver) node.log.throttled("warn", `silent ${sensor}`, why);
      });
    }
  }

  /** Gives the frames, or the reason why a topic gave none. A topic that falls silent, as at a bag's end, ends it early. */
  async record(): Promise<Stretch | string> {
    const { collector, node } = this;
    const { motionS, captureTimeoutS } = this.values;
    const lacking = (): Sensor[] => SENSORS.filter((sensor) => collector.durationS(sensor) < motionS);
    const isSilent = (sensor: Sensor): boolean => performance.now() - this.keptAtMs[sensor] > 1000 * captureTimeoutS;
    while (lacking().length > 0 && !lacking().some(isSilent)) await sleep(LOOK_EVERY_MS);
    this.isOver = true;
    const empty = SENSORS.filter((sensor) => collector[sensor].length === 0);
    if (empty.length > 0) {
      const topics = empty.map((sensor) => node.resolve(sensor)).join(" or ");
      return `No dense cloud arrived on ${topics} within ${captureTimeoutS} s. Start the driver, or name another topic with ${empty[0]}:=TOPIC.`;
    }
    for (const sensor of lacking())
      node.log.say(
        "warn",
        `${node.resolve(sensor)} gave only ${collector.durationS(sensor).toFixed(1)} of ${motionS} s.`,
      );
    return collector;
  }

  private receive(sensor: Sensor, reading: Reading): void {
    const { collector, values } = this;
    if (this.isOver || collector.durationS(sensor) >= values.motionS) return;
    const decode = (): Omit<StampedFrame, "stampS"> => ({
      points: reading.points(),
      pointTimesS: reading.timesS(),
    });
    if (!collector.add(sensor, secondsFromTime(reading.header.stamp), decode)) return;
    this.keptAtMs[sensor] = performance.now();
    this.frameIds[SENSORS.indexOf(sensor)] = frameName(reading.header.frame_id);
    if (collector[sensor].length === 1 && SENSORS.every((each) => collector[each].length > 0))
      this.node.log.say(
        "info",
        `Recording for ${values.motionS} s. Turn the rig slowly once around, then drive a metre.`,
      );
  }
}
