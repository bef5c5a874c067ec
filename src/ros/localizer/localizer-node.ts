import type { LocateResult } from "../../certificate/result.js";
import type { Localizer } from "../../engine/localizer.js";
import { InputError, messageOf } from "../../errors/input-error.js";
import { loadMap } from "../../files/load-map.js";
import { decodePointCloud2 } from "../../formats/point-cloud2.js";
import { placeSensor, type SensorPlacement } from "../../frames/sensor-placement.js";
import { frameName, type TransformBuffer } from "../../frames/transform-buffer.js";
import { RosClock } from "../graph/ros-clock.js";
import type { RosNode } from "../graph/ros-node.js";
import { subscribeToSensor } from "../graph/sensor-subscription.js";
import { listenToTransforms } from "../graph/transform-listener.js";
import { messageFromResult } from "../messages/certificate.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { PointCloud2 } from "../messages/types.js";
import { serveParameters } from "../parameters/parameter-services.js";
import type { Parameters } from "../parameters/parameters.js";
import { isAccepted } from "./accept.js";
import { keepNewest } from "./keep-newest.js";
import { advertiseOutputs, type Outputs } from "./outputs.js";
import { LOCALIZER_PARAMETERS, type LocalizerParameters } from "./parameter-table.js";

interface ArrivedScan {
  /** Still encoded, since most scans are replaced by a newer one before their turn. */
  readonly cloud: PointCloud2;
  readonly baseFrameId: string;
  /** Looked up on arrival: by the end of a search, TF may have forgotten the stamp. */
  readonly placement: Promise<SensorPlacement>;
}

/** Scans in, poses and certificates out. The searches run on the engine's threads. */
export class LocalizerNode {
  private readonly clock: RosClock;
  private readonly parameters: Parameters<LocalizerParameters>;
  private readonly transforms: TransformBuffer;
  private readonly outputs: Outputs;
  private readonly map: Promise<Localizer>;

  constructor(private readonly node: RosNode) {
    this.clock = new RosClock(node);
    this.parameters = serveParameters(node, this.clock, LOCALIZER_PARAMETERS);
    this.transforms = listenToTransforms(node, this.clock);
    this.outputs = advertiseOutputs(node);
    this.map = this.openMap();
    this.map.catch((error: unknown) => node.log.say("error", messageOf(error)));

    const offer = keepNewest<ArrivedScan>(
      (scan) => this.locate(scan),
      (error) => node.log.failure("A scan was dropped", error),
    );
    subscribeToSensor(node, "sensor_msgs/msg/PointCloud2", "points", (cloud) => offer(this.receive(cloud)));
  }

  private async openMap(): Promise<Localizer> {
    const { map: path, globalFrameId } = this.parameters.values;
    if (path === "") throw new InputError("There is no map. Name its file in the parameter map.");
    this.node.log.say("info", `Loading the map ${path}`);
    // Limits are given with each search instead, so that they can be lifted later.
    const unlimited = { ...this.parameters.settings, up: undefined, region: undefined, yawDeg: undefined };
    const onWarning = (sentence: string): void => this.node.log.say("warn", sentence);
    const localizer = await loadMap(path, { ...unlimited, onWarning }).catch((error: unknown) => {
      throw new InputError(`The map did not load: ${messageOf(error)}`, { cause: error });
    });
    this.outputs.showMap({ stamp: this.clock.now(), frame_id: globalFrameId }, localizer);
    this.node.log.say("info", `The map is ready: ${localizer.map.pointCount} points.`);
    return localizer;
  }

  private receive(cloud: PointCloud2): ArrivedScan {
    const { odomFrameId, baseFrameId } = this.parameters.values;
    const { frame_id, stamp } = cloud.header;
    const frames = { odom: odomFrameId, base: baseFrameId };
    const placement = placeSensor(this.transforms, frames, frame_id, secondsFromTime(stamp));
    // A scan that is replaced is never awaited.
    placement.catch(() => {});
    return { cloud, baseFrameId, placement };
  }

  private async locate({ cloud, baseFrameId, placement }: ArrivedScan): Promise<void> {
    const localizer = await this.map;
    const { scanFromBase, up } = await placement;
    const { values, settings } = this.parameters;
    const points = decodePointCloud2(cloud);
    const result = await localizer.locate(points, { ...settings, up: settings.up ?? up });

    const base = baseFrameId ? { id: frameName(baseFrameId), scanFromChild: scanFromBase } : undefined;
    const certificate = messageFromResult(result, cloud.header, values.globalFrameId, base);
    if (isAccepted(result, values)) this.outputs.sendPose(certificate);
    this.outputs.showResult(certificate, points, result.mapFromScan);
    this.report(result);
  }

  private report({ verdict, reason, seconds }: LocateResult): void {
    const line = `${verdict} in ${seconds.total.toFixed(2)} s: ${reason}`;
    this.node.log.throttled(verdict === "unique" ? "info" : "warn", verdict, line);
  }
}
