import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../core/errors/input-error.js";
import type { OtherScan } from "../../robot/following/joined-view.js";
import { placeSensor, type SensorPlacement } from "../../robot/frames/sensor-placement.js";
import { compose, invert } from "../../core/geometry/pose.js";
import { RangeSensor, type Reading } from "../graph/range-sensor.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { Header } from "../messages/types.js";
import type { Context } from "./context.js";
import { otherTopicsOf } from "./parameter-table.js";

/** Stamps this far apart can be merged: when odometry or a follower allows for the motion between them, and when nothing does. */
const WINDOW_S = { carried: 0.25, rigid: 0.02 };
/** How long a scan waits for a sensor that has been keeping up, and for TF at that one's stamp. */
const PATIENCE_MS = 100;
const RETRY_MS = 5;
const KEPT_READINGS = 20;

interface Other {
  readonly sensor: RangeSensor;
  readonly readings: Reading[];
  wasMissed: boolean;
}

const stampOf = ({ header }: Pick<Reading, "header">): number => secondsFromTime(header.stamp);

/** The topics in `other_sensors`, whose scans are merged into each scan of the main one. */
export class OtherSensors {
  private readonly others: Other[];

  constructor(private readonly context: Context) {
    this.others = otherTopicsOf(context.parameters.values).map((topic) => {
      const readings: Reading[] = [];
      const keep = (reading: Reading): unknown => readings.push(reading) > KEPT_READINGS && readings.shift();
      return {
        sensor: new RangeSensor(context.node, topic, keep, { depth: KEPT_READINGS }),
        readings,
        wasMissed: false,
      };
    });
  }

  /** Those that can be merged into a scan. One that cannot is left out with a diagnostic. */
  async beside(header: Header, placement: SensorPlacement, isFollowed: boolean): Promise<OtherScan[]> {
    const { diagnostics } = this.context;
    const merged = await Promise.all(
      this.others.map((other) =>
        this.scanOf(
          other,
          header,
          placement,
          placement.scanFromOdom || isFollowed ? WINDOW_S.carried : WINDOW_S.rigid,
        ).then(
          (scan) => [scan],
          (error: unknown) => (diagnostics.failure("other_sensors", `${other.sensor.name} is left out`, error), []),
        ),
      ),
    );
    const scans = merged.flat();
    if (scans.length > 0 && scans.length === merged.length) diagnostics.set("other_sensors", "ok", "All are merged.");
    return scans;
  }

  private async nearest(other: Other, stampS: number, windowS: number): Promise<Reading> {
    const apartS = (reading: Reading): number => Math.abs(stampOf(reading) - stampS);
    const find = (): Reading | undefined =>
      other.readings.filter((reading) => apartS(reading) <= windowS).sort((a, b) => apartS(a) - apartS(b))[0];
    const deadlineMs = performance.now() + (other.wasMissed ? 0 : PATIENCE_MS);
    while (!find() && performance.now() < deadlineMs) await sleep(RETRY_MS);
    const [reading, last] = [find(), other.readings.at(-1)];
    other.wasMissed = !reading;
    if (reading) return reading;
    if (last)
      throw new InputError(
        `its last scan is ${apartS(last).toFixed(2)} s from the main one's. Check its driver and its clock, and that TF has odometry.`,
      );
    throw new InputError(
      other.sensor.whySilent() ?? "Nothing publishes it. Start its driver, or correct other_sensors.",
    );
  }

  private async scanOf(
    other: Other,
    main: Header,
    { scanFromOdom }: SensorPlacement,
    windowS: number,
  ): Promise<OtherScan> {
    const { transforms, parameters } = this.context;
    const mainS = secondsFromTime(main.stamp);
    const reading = await this.nearest(other, mainS, windowS);
    const { frame_id: frame } = reading.header;
    const mount = transforms.lookup(main.frame_id, frame, mainS);
    if (!mount.pose) throw new InputError(`${mount.reason}. Publish both sensors' mounts.`);
    const [points, timesS, laterS] = [reading.points(), reading.timesS(), stampOf(reading) - mainS];
    const frames = { odom: parameters.values.odomFrameId, base: "" };
    const otherFromOdom =
      scanFromOdom && (await placeSensor(transforms, frames, frame, stampOf(reading), PATIENCE_MS)).scanFromOdom;
    const { isLaser } = reading;
    if (scanFromOdom && otherFromOdom)
      return { points, isLaser, pointTimesS: timesS, scanFromOther: compose(scanFromOdom, invert(otherFromOdom)) };
    // Without odometry, a follower allows for the time between the stamps as it does for a sweep's.
    const pointTimesS = Float64Array.from({ length: points.length / 3 }, (_, i) => laterS + (timesS?.[i] ?? 0));
    return { points, isLaser, pointTimesS, scanFromOther: mount.pose };
  }
}
