import { InputError } from "../../../core/errors/input-error.js";
import { adviceOn, listOf, type OtherTopic } from "./other-topics.js";
import { isLaser, LASER_TYPE, rankOf } from "./scan-types.js";
import type { Topic } from "./storage.js";

/** The topics of a bag that have messages, by name. */
export interface BagTopics {
  readonly path: string;
  readonly scanTopics: readonly Topic[];
  readonly otherTopics: readonly OtherTopic[];
}

export const describeTopic = ({ name, type, messages }: Topic): string =>
  `${name} (${messages} ${type.split("/").at(-1)})`;

/** The topics that could be meant when none is named: those of the most preferred type. */
export function likelyTopics({ scanTopics }: BagTopics): readonly Topic[] {
  const best = Math.min(...scanTopics.map(({ type }) => rankOf(type)));
  return scanTopics.filter(({ type }) => rankOf(type) === best);
}

/** The topic named, with or without its leading slash, or else the only likely one. `flag` is how the user names one. */
export function chooseTopic(bag: BagTopics, name: string | undefined, flag: string): Topic {
  const { path, scanTopics, otherTopics } = bag;
  if (scanTopics.length + otherTopics.length === 0) throw new InputError(`${path}: it holds no messages.`);
  if (scanTopics.length === 0) {
    const kinds = "point clouds, laser scans or depth images";
    throw new InputError(
      `${path}: it has no ${kinds} that can be read.${adviceOn(otherTopics)} Its topics are: ${listOf(otherTopics)}.`,
    );
  }
  const isNamed = (topic: Topic): boolean => topic.name.replace(/^\//, "") === name?.replace(/^\//, "");
  const chosen = name === undefined ? likelyTopics(bag) : scanTopics.filter(isNamed);
  if (chosen.length === 1 || (name !== undefined && chosen.length > 1)) return chosen[0];
  const problem = name === undefined ? "it has several topics with scans" : `it has no scans on ${name}`;
  const choices = scanTopics.map(describeTopic).join(", ");
  throw new InputError(
    `${path}: ${problem}.${adviceOn(otherTopics.filter(isNamed))} Choose one with ${flag}: ${choices}.`,
  );
}

/**
 * Of several topics, the busiest of the kind that suits the map: laser scans for a flat one, and otherwise clouds.
 * Other types count only when there is neither a PointCloud2 nor a LaserScan.
 */
export function topicSuiting({ scanTopics }: BagTopics, isFlatMap: boolean): Topic {
  const isUsual = ({ type }: Topic): number => Number(rankOf(type) <= rankOf(LASER_TYPE));
  const suits = ({ type }: Topic): number => Number(isLaser(type) === isFlatMap);
  return [...scanTopics].sort(
    (a, b) =>
      isUsual(b) - isUsual(a) ||
      suits(b) - suits(a) ||
      rankOf(a.type) - rankOf(b.type) ||
      b.messages - a.messages ||
      a.name.length - b.name.length,
  )[0];
}
