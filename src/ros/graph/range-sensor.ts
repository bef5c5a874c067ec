import { InputError } from "../../core/errors/input-error.js";
import { type CameraInfoLayout, DepthCamera, isRectifiedTopic } from "../../io/formats/messages/depth-image.js";
import { decodeLaserScan } from "../../io/formats/messages/laser-scan.js";
import { cloudFromLivox } from "../../io/formats/messages/livox.js";
import { decodePointCloud2, type PointCloud2Layout } from "../../io/formats/messages/point-cloud2.js";
import { timesOfLaserScan, timesOfPointCloud2 } from "../../io/formats/messages/point-times.js";
import type { Points } from "../../core/geometry/vector.js";
import type { Messages } from "../messages/catalogue.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { Header } from "../messages/types.js";
import { MatchedSubscription } from "./matched-subscription.js";
import { isSourced } from "./packages.js";
import { LATCHED } from "./qos.js";
import type { RosNode } from "./ros-node.js";

const LOOK_EVERY_MS = 200;
const [CLOUD, LASER, IMAGE] = [
  "sensor_msgs/msg/PointCloud2",
  "sensor_msgs/msg/LaserScan",
  "sensor_msgs/msg/Image",
] as const;
const LIVOX = "livox_ros_driver2/msg/CustomMsg";
const TYPES = [CLOUD, LASER, IMAGE, LIVOX] as const;
type SensorType = (typeof TYPES)[number];

/** One message. It is decoded only when asked, since most are replaced by a newer one before their turn. */
export interface Reading {
  readonly header: Header;
  readonly isLaser: boolean;
  points(): Points;
  timesS(): ArrayLike<number> | undefined;
}

export interface RangeSensorOptions {
  /** What is subscribed to until a publisher shows up. */
  readonly expected?: "cloud" | "laser";
  /** How many messages wait while the node is busy. */
  readonly depth?: number;
  /** Where it is remapped, a depth image's CameraInfo is there. */
  readonly infoTopic?: string;
}

const readingOfCloud = (cloud: PointCloud2Layout & { header: Header }): Reading => ({
  header: cloud.header,
  isLaser: false,
  points: () => decodePointCloud2(cloud),
  timesS: () => timesOfPointCloud2(cloud, secondsFromTime(cloud.header.stamp)),
});

const canRead = (type: string): type is SensorType =>
  TYPES.includes(type as SensorType) && (type !== LIVOX || isSourced("livox_ros_driver2"));

/** A topic with returns, of whichever type its publishers have. */
export class RangeSensor {
  private readonly subscriptions = new Map<SensorType, MatchedSubscription<keyof Messages>>();
  private type: SensorType;
  private depth: number;

  constructor(
    private readonly node: RosNode,
    private readonly topic: string,
    private readonly onReading: (reading: Reading) => void,
    private readonly options: RangeSensorOptions = {},
  ) {
    const { expected = "cloud", depth = 1 } = options;
    this.depth = depth;
    this.type = expected === "cloud" ? CLOUD : LASER;
    this.start();
    node.every(LOOK_EVERY_MS, () => this.followPublishers());
  }

  /** After namespaces and remapping. */
  get name(): string {
    return this.node.resolve(this.topic);
  }

  setDepth(depth: number): void {
    this.subscriptions.get(this.type)!.setDepth((this.depth = depth));
  }

  /** Why nothing may be arriving although the topic has a publisher. Undefined when it has none. */
  whySilent(): string | undefined {
    const types = this.publishedTypes();
    if (types.length === 0 || types.some(canRead)) return this.subscriptions.get(this.type)!.whySilent();
    if (types.includes(LIVOX))
      return `${this.name} is a ${LIVOX}, and that package is not sourced. Source the driver's workspace, and start this node again.`;
    return `${this.name} is a ${types[0]}, and a PointCloud2, LaserScan, depth Image or Livox CustomMsg is needed there. Check the remapping.`;
  }

  private publishedTypes(): string[] {
    return this.node.publishersOf(this.topic).map(({ type }) => type);
  }

  private followPublishers(): void {
    const types = this.publishedTypes().filter(canRead);
    if (types.length === 0 || types.includes(this.type)) return;
    // One node cannot have a topic under two types.
    this.subscriptions.get(this.type)!.stop();
    this.type = types[0];
    this.start();
    this.node.log.say("info", `Subscribed to ${this.name} as a ${this.type}.`);
  }

  private start(): void {
    const subscription = this.subscriptions.get(this.type) ?? this.subscriptionTo(this.type);
    this.subscriptions.set(this.type, subscription);
    subscription.setDepth(this.depth);
    subscription.start();
  }

  private subscriptionTo(type: SensorType): MatchedSubscription<keyof Messages> {
    const by = <Type extends SensorType>(
      of: Type,
      read: (message: Messages[Type]) => Reading,
    ): MatchedSubscription<keyof Messages> =>
      new MatchedSubscription<keyof Messages>(this.node, of, this.topic, (message) =>
        this.onReading(read(message as Messages[Type])),
      );
    if (type === CLOUD) return by(CLOUD, readingOfCloud);
    if (type === LIVOX) return by(LIVOX, (cdr) => readingOfCloud(cloudFromLivox(cdr)));
    if (type === IMAGE) return by(IMAGE, this.depthReader());
    return by(LASER, (scan) => ({
      header: scan.header,
      isLaser: true,
      points: () => decodeLaserScan(scan),
      timesS: () => timesOfLaserScan(scan),
    }));
  }

  /** As image_transport has it, the CameraInfo is beside the image. */
  private depthReader(): (image: Messages[typeof IMAGE]) => Reading {
    const camera = new DepthCamera(isRectifiedTopic(this.name));
    let info: CameraInfoLayout | undefined;
    const named = this.options.infoTopic;
    const infoTopic = named && this.node.isRemapped(named) ? named : this.name.replace(/[^/]*$/, "camera_info");
    const infos = new MatchedSubscription(
      this.node,
      "sensor_msgs/msg/CameraInfo",
      infoTopic,
      (newest) => (info = newest),
      LATCHED,
    ).start();
    function points(image: Messages[typeof IMAGE]): Points {
      if (info) return camera.pointsOf(image, info);
      throw new InputError(`No CameraInfo has come on ${infos.name}. Publish it there, or remap that topic.`);
    }
    return (image) => ({ header: image.header, isLaser: false, points: () => points(image), timesS: () => undefined });
  }
}
