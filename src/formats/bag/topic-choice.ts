import { InputError } from "../../errors/input-error.js";
import type { Bag } from "./bag.js";
import type { Topic } from "./storage.js";

export const CLOUD_TYPE = "sensor_msgs/PointCloud2";
export const LASER_TYPE = "sensor_msgs/LaserScan";

export const describeTopic = ({ name, type, messages }: Topic): string =>
  `${name} (${messages} ${type.split("/").at(-1)})`;

/** The topics that could be meant when none is named: the clouds, or without any, the laser scans. */
export function likelyTopics({ scanTopics }: Bag): readonly Topic[] {
  const clouds = scanTopics.filter(({ type }) => type === CLOUD_TYPE);
  return clouds.length > 0 ? clouds : scanTopics;
}

/** The topic named, with or without its leading slash, or else the only likely one. `flag` is how the user names one. */
export function chooseTopic(bag: Bag, name: string | undefined, flag: string): Topic {
  const { path, scanTopics } = bag;
  if (scanTopics.length === 0) throw new InputError(`${path}: it has no PointCloud2 or LaserScan messages.`);
  const bare = (topic: string): string => topic.replace(/^\//, "");
  const chosen = name === undefined ? likelyTopics(bag) : scanTopics.filter((topic) => bare(topic.name) === bare(name));
  if (chosen.length === 1 || (name !== undefined && chosen.length > 1)) return chosen[0];
  const problem = name === undefined ? "it has several topics with scans" : `it has no scans on ${name}`;
  throw new InputError(`${path}: ${problem}. Choose one with ${flag}: ${scanTopics.map(describeTopic).join(", ")}.`);
}

/** Of several topics, the busiest of the kind that suits the map: laser scans for a flat one, and otherwise clouds. */
export function topicSuiting({ scanTopics }: Bag, isFlatMap: boolean): Topic {
  const suits = ({ type }: Topic): number => Number((type === LASER_TYPE) === isFlatMap);
  return [...scanTopics].sort(
    (a, b) => suits(b) - suits(a) || b.messages - a.messages || a.name.length - b.name.length,
  )[0];
}
