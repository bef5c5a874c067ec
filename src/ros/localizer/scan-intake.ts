import type { MapInfo } from "../../engine/localizer.js";
import { decodeLaserScan } from "../../formats/laser-scan.js";
import { decodePointCloud2 } from "../../formats/point-cloud2.js";
import { timesOfLaserScan, timesOfPointCloud2 } from "../../formats/point-times.js";
import type { SensorPlacement } from "../../frames/sensor-placement.js";
import { frameName } from "../../frames/transform-buffer.js";
import { compose, invert, type Pose } from "../../geometry/pose.js";
import type { Points } from "../../geometry/vector.js";
import type { RobotScan } from "../../follow/moment.js";
import { type View, viewOf } from "../../follow/view.js";
import { MatchedSubscription } from "../graph/matched-subscription.js";
import { watchSilence } from "../graph/sensor-subscription.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { Header } from "../messages/types.js";
import { checkClocks } from "./clock-check.js";
import type { Context } from "./context.js";
import { followsRobot } from "./parameter-table.js";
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
  /** Decodes only now, since most scans are replaced by a newer one before their turn. */
  viewFor(map: MapInfo): Promise<View>;
  forFollower(): Promise<RobotScan>;
}

/** The frame whose pose is wanted. */
export const childFrameOf = ({ header, baseFrameId }: Pick<ArrivedScan, "header" | "baseFrameId">): string =>
  baseFrameId || frameName(header.frame_id);

export const odomFromBaseOf = ({ scanFromOdom, scanFromBase }: SensorPlacement): Pose | undefined =>
  scanFromOdom && compose(invert(scanFromOdom), scanFromBase);

interface Returns {
  readonly isLaser: boolean;
  points(): Points;
  timesS(): ArrayLike<number> | undefined;
}

/** Listens to `points`, `scan` and `imu`. */
export function listenToScans(context: Context, onScan: (scan: ArrivedScan) => void): void {
  const { node, clock, parameters, diagnostics } = context;
  const placer = new ScanPlacer(context);
  let count = 0;

  function receive(topic: string, header: Header, returns: Returns): void {
    heard();
    diagnostics.set("input", "ok", "Scans arrive.", { received: ++count });
    checkClocks(context, secondsFromTime(header.stamp));
    // A stamp of 0 asks TF for its latest, but a follower needs time to pass.
    const stampS = secondsFromTime(header.stamp) || secondsFromTime(clock.now());
    const placement = placer.place(header);
    // A scan that is replaced is never awaited.
    placement.catch(() => {});
    const { isLaser } = returns;
    const baseFrameId = frameName(parameters.values.baseFrameId);
    onScan({
      header,
      stampS,
      sensor: `"${frameName(header.frame_id)}" on ${topic}`,
      baseFrameId,
      placement,
      async viewFor(map) {
        const sighting = { ...(await placement), stampS, isLaser, points: returns.points() };
        return viewOf(sighting, map, parameters.settings, parameters.values);
      },
      async forFollower() {
        const placed = await placement;
        const baseFromScan = baseFrameId ? invert(placed.scanFromBase) : undefined;
        const robot = { baseFromScan, odomFromBase: odomFromBaseOf(placed), up: placed.up };
        return { ...robot, stampS, isLaser, points: returns.points(), pointTimesS: returns.timesS() };
      },
    });
  }

  const [cloudTopic, laserTopic] = [node.resolve("points"), node.resolve("scan")];
  const sensors = [
    new MatchedSubscription(node, "sensor_msgs/msg/PointCloud2", "points", (cloud) =>
      receive(cloudTopic, cloud.header, {
        isLaser: false,
        points: () => decodePointCloud2(cloud),
        timesS: () => timesOfPointCloud2(cloud, secondsFromTime(cloud.header.stamp)),
      }),
    ),
    new MatchedSubscription(node, "sensor_msgs/msg/LaserScan", "scan", (scan) =>
      receive(laserTopic, scan.header, {
        isLaser: true,
        points: () => decodeLaserScan(scan),
        timesS: () => timesOfLaserScan(scan),
      }),
    ),
  ];
  const followMode = (): void =>
    sensors.forEach((sensor) => sensor.setDepth(followsRobot(parameters.values) ? DEPTH.following : DEPTH.searching));
  followMode();
  parameters.onChange(followMode);
  sensors.forEach((sensor) => sensor.start());
  diagnostics.set("input", "ok", "No scan has arrived yet.");
  const heard = watchSilence(node, sensors, (why) => diagnostics.problem("input", "warn", why));
}
