import type { MapInfo } from "../../core/engine/localizer.js";
import { InputError } from "../../core/errors/input-error.js";
import { isLevel } from "../../robot/following/floor.js";
import { joinedViewOf, type OtherScan } from "../../robot/following/joined-view.js";
import type { RobotScan } from "../../robot/following/robot-scan.js";
import type { Sighting, View } from "../../robot/following/view.js";
import type { SensorPlacement } from "../../robot/frames/sensor-placement.js";
import { frameName } from "../../robot/frames/transform-buffer.js";
import { compose, invert, type Pose } from "../../core/geometry/pose.js";
import { Z_AXIS } from "../../core/geometry/vector.js";
import { RangeSensor, type Reading } from "../graph/range-sensor.js";
import { watchSilence } from "../graph/silence.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { Header } from "../messages/types.js";
import { checkClocks } from "./clock-check.js";
import type { Context } from "./context.js";
import { OtherSensors } from "./other-sensors.js";
import { followsRobot, otherTopicsOf } from "./parameter-table.js";
import type { Prior } from "./prior.js";
import { ScanPlacer } from "./scan-placer.js";

/** A follower wants every scan, and a search only the newest. */
const DEPTH = { following: 10, searching: 1 };

export interface ArrivedScan {
  readonly header: Header;
  /** The header's, or for a stamp of 0 the time of arrival. */
  readonly stampS: number;
  /** Its topic and frame, for a person. */
  readonly sensor: string;
  /** Empty when the pose wanted is the sensor's own. */
  readonly baseFrameId: string;
  /** Looked up on arrival: by the end of a search, TF may have forgotten the stamp. */
  readonly placement: Promise<SensorPlacement>;
  viewFor(map: MapInfo): Promise<View>;
  forFollower(map: MapInfo): Promise<RobotScan>;
}

/** The frame whose pose is wanted. */
export const childFrameOf = ({ header, baseFrameId }: Pick<ArrivedScan, "header" | "baseFrameId">): string =>
  baseFrameId || frameName(header.frame_id);

export const odomFromBaseOf = ({ scanFromOdom, scanFromBase }: SensorPlacement): Pose | undefined =>
  scanFromOdom && compose(invert(scanFromOdom), scanFromBase);

/** `points` and `scan`, or the one of them that is remapped, so that a sensor which nobody named is not mixed in. */
export function sensorTopicsOf({
  node,
  parameters,
}: Context): { topic: string; name: string; expected: "cloud" | "laser" }[] {
  const others = otherTopicsOf(parameters.values).map((topic) => node.resolve(topic));
  const both = ["points", "scan"];
  const named = both.filter((topic) => node.isRemapped(topic));
  const topics = (named.length > 0 ? named : both)
    .map((topic) => ({ topic, name: node.resolve(topic), expected: topic === "scan" ? "laser" : "cloud" }) as const)
    .filter(({ name }, i, all) => name !== all[i - 1]?.name && !others.includes(name));
  if (topics.length > 0 && new Set(others).size === others.length) return topics;
  throw new InputError("other_sensors must name each further sensor once, and not the main one on points or scan.");
}

/** Listens to the sensors, and to all that goes with a scan. */
export function listenToScans(context: Context, prior: Prior, onScan: (scan: ArrivedScan) => void): void {
  const { node, clock, parameters, diagnostics, duty } = context;
  const topics = sensorTopicsOf(context);
  const placer = new ScanPlacer(context);
  const otherSensors = new OtherSensors(context);
  let count = 0;

  function receive(topic: string, reading: Reading): void {
    const { header, isLaser } = reading;
    heard();
    diagnostics.set("input", "ok", "Scans arrive.", { received: ++count });
    if (!duty.isActive) return;
    checkClocks(context, secondsFromTime(header.stamp));
    const stampS = clock.secondsOf(header.stamp);
    const placement = placer.place(header);
    // A scan that is replaced is never awaited.
    placement.catch(() => {});
    const baseFrameId = frameName(parameters.values.baseFrameId);
    async function sight(map: MapInfo, isFollowed: boolean): Promise<Sighting & { others: OtherScan[] }> {
      const placed = await placement;
      const others = await otherSensors.beside(header, placed, isFollowed);
      const points = reading.points();
      const isScanFlat = isLaser || isLevel(points, Z_AXIS) || isLevel(points, placed.up ?? Z_AXIS);
      const up = placer.verticalOf(header, placed, { isMapFlat: map.isFlat, isScanFlat });
      return { ...placed, up, stampS, isLaser, points, others, region: prior.regionAt(stampS, header.frame_id) };
    }
    onScan({
      header,
      stampS,
      sensor: `"${frameName(header.frame_id)}" on ${topic}`,
      baseFrameId,
      placement,
      async viewFor(map) {
        const sighting = await sight(map, false);
        return joinedViewOf(sighting, sighting.others, map, parameters.settings, parameters.values);
      },
      async forFollower(map) {
        const sighting = await sight(map, true);
        const { points, others, region } = sighting;
        const baseFromScan = baseFrameId ? invert(sighting.scanFromBase) : undefined;
        const robot = { baseFromScan, odomFromBase: odomFromBaseOf(sighting), up: sighting.up ?? ("unknown" as const) };
        return { ...robot, stampS, isLaser, points, pointTimesS: reading.timesS(), others, region };
      },
    });
  }

  const depth = (): number => (followsRobot(parameters.values) ? DEPTH.following : DEPTH.searching);
  const sensors = topics.map(
    ({ name, topic, expected }) =>
      new RangeSensor(node, topic, (reading) => receive(name, reading), {
        expected,
        depth: depth(),
        infoTopic: "camera_info",
      }),
  );
  parameters.onChange(() => sensors.forEach((sensor) => sensor.setDepth(depth())));
  diagnostics.set("input", "ok", "No scan has arrived yet.");
  const heard = watchSilence(node, sensors, (why) => diagnostics.problem("input", "warn", why));
}
