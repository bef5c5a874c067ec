import type { ImuVerticals } from "../../frames/imu-verticals.js";
import { placeSensor, type SensorPlacement } from "../../frames/sensor-placement.js";
import { listenToImu } from "../graph/imu-listener.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { Header } from "../messages/types.js";
import type { Context } from "./context.js";

/** How long a scan waits for TF once the odometry has stopped. */
const BRIEFLY_MS = 50;
const SAME_STAMP_S = 1e-4;

/** Places each scan by TF and the IMU. */
export class ScanPlacer {
  private readonly imu: ImuVerticals;
  /** Where the odometry ended when a scan last waited for it in vain. */
  private stalledAtS = NaN;

  constructor(private readonly context: Context) {
    this.imu = listenToImu(context.node, context.transforms);
  }

  async place({ frame_id, stamp }: Header): Promise<SensorPlacement> {
    const { parameters, transforms } = this.context;
    const { odomFrameId: odom, baseFrameId: base } = parameters.values;
    const stampS = secondsFromTime(stamp);
    const odometryEndS = (): number => {
      const lookup = transforms.lookup(frame_id, odom, stampS);
      return !lookup.pose && lookup.problem === "pending" ? stampS - lookup.missedByS! : NaN;
    };
    const isStalled = Math.abs(odometryEndS() - this.stalledAtS) < SAME_STAMP_S;
    const placement = await placeSensor(
      transforms,
      { odom, base },
      frame_id,
      stampS,
      isStalled ? BRIEFLY_MS : undefined,
    );
    if (!placement.scanFromOdom) this.stalledAtS = odometryEndS();
    return this.withImu(placement, frame_id, stampS);
  }

  private withImu(placement: SensorPlacement, frame: string, stampS: number): SensorPlacement {
    const { diagnostics } = this.context;
    const vertical = this.imu.at(frame, stampS);
    if (!vertical.up) {
      if (vertical.reason) diagnostics.problem("imu", "warn", `The IMU is not used: ${vertical.reason}.`);
      return placement;
    }
    diagnostics.set("imu", "ok", `It gives the vertical by ${vertical.isRough ? "acceleration" : "orientation"}.`);
    return vertical.isRough && placement.scanFromOdom ? placement : { ...placement, up: vertical.up };
  }
}
