// What to tell a user about the topics that give no scans.
import type { Topic } from "./storage.js";

export interface OtherTopic extends Topic {
  /** Why this image is no scan. It completes a sentence that starts with the topic's name. */
  readonly obstacle?: string;
}

const MAX_LISTED = 40;
const MAX_ADVISED = 3;

const packets = (driver: string): string =>
  `holds a LiDAR's raw packets. Play the bag through ${driver}, and record the PointCloud2 that it publishes.`;

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^velodyne_msgs\/Velodyne(Scan|Packet)$/, packets("the transform node of velodyne_pointcloud")],
  [/^ouster\w*\/Packet(Msg)?$/, packets("ouster_ros, with its replay launch file and the sensor's metadata")],
  [/^(pandar|hesai|rslidar|robosense|lslidar|nebula|livox)\w*\/\w*(Scan|Packets?|UdpFrame)$/i, packets("its driver")],
  [
    /\/Compressed(PointCloud2?|Cloud)$|^(draco|cloudini)\w*\//,
    "holds compressed clouds. Play the bag through the republish node of point_cloud_transport, and record the raw PointCloud2.",
  ],
  [/\/CustomMsg$/, "may be a Livox's, but not from its driver's package. Record a PointCloud2, with xfer_format 0."],
  [/^stereo_msgs\/DisparityImage$/, "holds disparity. Record the PointCloud2 of stereo_image_proc."],
];

const obstacleOf = ({ obstacle, type }: OtherTopic): string | undefined =>
  obstacle ?? ADVICE.find(([types]) => types.test(type))?.[1];

/** Sentences to append to a message, each with its leading space. Topics that share a cause are told of once. */
export function adviceOn(topics: readonly OtherTopic[]): string {
  const names = new Map<string, string>();
  for (const topic of topics) {
    const obstacle = obstacleOf(topic);
    if (obstacle && !names.has(obstacle)) names.set(obstacle, topic.name);
  }
  return [...names]
    .slice(0, MAX_ADVISED)
    .map(([obstacle, name]) => ` ${name} ${obstacle}`)
    .join("");
}

export function listOf(topics: readonly Topic[]): string {
  const listed = topics.slice(0, MAX_LISTED).map(({ name, type, messages }) => `${name} (${messages} ${type})`);
  return listed.join(", ") + (topics.length > MAX_LISTED ? ` and ${topics.length - MAX_LISTED} more` : "");
}
