import type { MapInfo } from "../../engine/localizer.js";
import { decodeLaserScan } from "../../formats/laser-scan.js";
import { decodePointCloud2 } from "../../formats/point-cloud2.js";
import type { ImuVerticals } from "../../frames/imu-verticals.js";
import { placeSensor, type SensorPlacement } from "../../frames/sensor-placement.js";
import { frameName } from "../../frames/transform-buffer.js";
import type { Points } from "../../geometry/vector.js";
import { type View, viewOf } from "../../follow/view.js";
import { listenToImu } from "../graph/imu-listener.js";
import { MatchedSubscription } from "../graph/matched-subscription.js";
import { watchSilence } from "../graph/sensor-subscription.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { Header } from "../messages/types.js";
import type { Context } from "./context.js";

/** More than any sensor's delay. */
const CLOCKS_APART_S = 5;

export interface ArrivedScan {
  readonly header: Header;
  /** Empty when the pose wanted is the sensor's own. */
  readonly baseFrameId: string;
  /** Looked up on arrival: by the end of a search, TF may have forgotten the stamp. */
  readonly placement: Promise<SensorPlacement>;
  /** Decodes only now, since most scans are replaced by a newer one before their turn. */
  viewFor(map: MapInfo): Promise<View>;
}

function checkClocks({ clock, diagnostics }: Context, stampS: number): void {
  const nowS = secondsFromTime(clock.now());
  if (clock.isSimulated && nowS === 0) {
    const next = "Start the simulator, play the bag with --clock, or unset it";
    return diagnostics.problem("clock", "warn", `use_sim_time is set, but nothing arrives on /clock. ${next}.`);
  }
  const behindS = stampS === 0 ? 0 : nowS - stampS;
  if (Math.abs(behindS) <= CLOCKS_APART_S) return diagnostics.set("clock", "ok", "Scans are stamped by our clock.");
  const apart = `${Math.abs(behindS).toFixed(1)} s ${behindS > 0 ? "behind" : "ahead of"}`;
  const next = clock.isSimulated
    ? "Set use_sim_time for the driver too, or for neither"
    : "Set use_sim_time for a bag or a simulator, or synchronize the machines";
  diagnostics.problem("clock", "warn", `The scans' stamps are ${apart} the node's clock. ${next}.`);
}

async function place(context: Context, imu: ImuVerticals, { frame_id, stamp }: Header): Promise<SensorPlacement> {
  const { odomFrameId: odom, baseFrameId: base } = context.parameters.values;
  const placement = await placeSensor(context.transforms, { odom, base }, frame_id, secondsFromTime(stamp));
  const vertical = imu.at(frame_id, secondsFromTime(stamp));
  if (!vertical.up) {
    if (vertical.reason) context.diagnostics.problem("imu", "warn", `The IMU is not used: ${vertical.reason}.`);
    return placement;
  }
  context.diagnostics.set(
    "imu",
    "ok",
    `It gives the vertical by ${vertical.isRough ? "acceleration" : "orientation"}.`,
  );
  return vertical.isRough && placement.scanFromOdom ? placement : { ...placement, up: vertical.up };
}

/** Listens to `points`, `scan` and `imu`. */
export function listenToScans(context: Context, onScan: (scan: ArrivedScan) => void): void {
  const { node, clock, parameters, diagnostics } = context;
  const imu = listenToImu(node, context.transforms);
  let count = 0;

  function receive(header: Header, decode: () => Points, isLaser: boolean): void {
    heard();
    diagnostics.set("input", "ok", "Scans arrive.", { received: ++count });
    checkClocks(context, secondsFromTime(header.stamp));
    // A stamp of 0 asks TF for its latest, but recovery needs time to pass.
    const stampS = secondsFromTime(header.stamp) || secondsFromTime(clock.now());
    const placement = place(context, imu, header);
    // A scan that is replaced is never awaited.
    placement.catch(() => {});
    onScan({
      header,
      baseFrameId: frameName(parameters.values.baseFrameId),
      placement,
      async viewFor(map) {
        const sighting = { ...(await placement), stampS, isLaser, points: decode() };
        return viewOf(sighting, map, parameters.settings, parameters.values);
      },
    });
  }

  const sensors = [
    new MatchedSubscription(node, "sensor_msgs/msg/PointCloud2", "points", (cloud) =>
      receive(cloud.header, () => decodePointCloud2(cloud), false),
    ).start(),
    new MatchedSubscription(node, "sensor_msgs/msg/LaserScan", "scan", (scan) =>
      receive(scan.header, () => decodeLaserScan(scan), true),
    ).start(),
  ];
  diagnostics.set("input", "ok", "No scan has arrived yet.");
  const heard = watchSilence(node, sensors, (why) => diagnostics.problem("input", "warn", why));
}
