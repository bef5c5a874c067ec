import type { ImuVerticals } from "../../robot/frames/imu-verticals.js";
import { placeSensor, type SensorPlacement } from "../../robot/frames/sensor-placement.js";
import { chooseVertical } from "../../robot/frames/vertical-choice.js";
import type { Vec3 } from "../../core/geometry/vector.js";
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
    return placement;
  }

  /** The vertical in a scan's frame, if there is one to trust. */
  verticalOf(
    { frame_id, stamp }: Header,
    placement: SensorPlacement,
    shapes: Parameters<typeof chooseVertical>[2],
  ): Vec3 | undefined {
    const { diagnostics, parameters } = this.context;
    if (parameters.values.up) return parameters.values.up;
    const vertical = this.imu.at(frame_id, secondsFromTime(stamp));
    if (!vertical.up) {
      if (vertical.reason) diagnostics.problem("imu", "warn", `The IMU is not used: ${vertical.reason}.`);
      return placement.up;
    }
    const { up, said, isContradicted } = chooseVertical(placement, vertical, shapes);
    if (isContradicted) diagnostics.problem("imu", "warn", said);
    else diagnostics.set("imu", "ok", said);
    return up;
  }
}
