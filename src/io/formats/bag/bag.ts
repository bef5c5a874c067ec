import type { TransformBuffer } from "../../../robot/frames/transform-buffer.js";
import { findDepthTopics } from "./depth-topics.js";
import { Leap } from "./leap.js";
import { openParts, type Part } from "./part.js";
import { RecordedCamera } from "./recorded-camera.js";
import { isStatic, RecordedTransforms, transformTopics } from "./recorded-transforms.js";
import { decodeScan, type RecordedScan } from "./scan-decoder.js";
import { isImage, rankOf } from "./scan-types.js";
import { NS_PER_S } from "./stamp.js";
import type { StoredMessage, Topic } from "./storage.js";
import type { BagTopics } from "./topic-choice.js";

export type { RecordedScan };

export interface ScanMessage {
  readonly topic: string;
  readonly logTimeNs: bigint;
  /** The bag's TF about the time of this message. It moves on with the next. */
  readonly transforms: TransformBuffer;
  /** Throws an `InputError` for a damaged message. The messages after it can still be read. */
  decode(): RecordedScan;
}

export interface Bag extends BagTopics {
  /** For a person, such as `MCAP bag`. */
  readonly format: string;
  /** Streams some of `scanTopics`, as they were recorded. */
  scans(topics: readonly string[]): AsyncGenerator<ScanMessage>;
  /**
   * As `scans`, in the order of writing, and past damaged chunks. After its first second it leaps, without decoding, to
   * `leapS` after the first scan in the recorder's time. The leap ends early where that time jumps back.
   */
  replay(topic: string, leapS: number): AsyncGenerator<ScanMessage>;
  hasTransformsFor(topic: string): boolean;
  /** Frees the disk space of files that had to be unpacked. Other files are open only while `scans` runs. */
  close(): Promise<void>;
}

/** How long before a scan was recorded its TF may have been. */
const TF_LEAD_NS = 10n * NS_PER_S;

function topicsOf(parts: readonly Part[]): Topic[] {
  const merged = new Map<string, Topic>();
  for (const topic of parts.flatMap(({ topics }) => topics)) {
    const key = `${topic.name} ${topic.type}`;
    merged.set(key, { ...topic, messages: topic.messages + (merged.get(key)?.messages ?? 0) });
  }
  return [...merged.keys()].sort().map((key) => merged.get(key)!);
}

/** Opens a bag's file or folder. Rejects with an `InputError` that names the file and the cause. */
export async function openBag(path: string, warn: (sentence: string) => void): Promise<Bag> {
  const parts = await openParts(path, warn);
  const topics = topicsOf(parts);

  const told = new Set<string>();
  const warnOnce = (sentence: string): void => {
    if (!told.has(sentence)) warn(`${path}: ${sentence}`);
    told.add(sentence);
  };
  let isDamaged = false;
  const onDamage = (sentence: string): void => {
    if (!isDamaged) warn(`${path}: ${sentence} Damaged chunks are passed over.`);
    isDamaged = true;
  };

  async function* messages(names: readonly string[], leap?: Leap): AsyncGenerator<StoredMessage> {
    const playback = leap && { skips: leap.skips.bind(leap), onDamage };
    for (const part of parts.filter((each) => each.topics.some(({ name }) => names.includes(name))))
      for await (const message of part.messages(names, playback))
        if (!leap || leap.keeps(message.logTimeNs)) yield message;
  }

  const depth = await findDepthTopics(topics, (name) => messages([name]));
  const isScan = (topic: Topic): boolean => (isImage(topic.type) ? depth.usable.has(topic) : rankOf(topic.type) >= 0);

  async function* scans(names: readonly string[], leapS?: number): AsyncGenerator<ScanMessage> {
    let landingNs: bigint | undefined;
    const leap = (earlyNs: bigint): Leap | undefined =>
      leapS === undefined ? undefined : new Leap(() => landingNs! - earlyNs);
    const streams = transformTopics(topics, names).map((name) =>
      messages([name], isStatic(name) ? undefined : leap(TF_LEAD_NS)),
    );
    const tf = new RecordedTransforms(streams, (doubt) => warn(`${path}: ${doubt}`));
    const cameras = new Map<string, RecordedCamera>();
    for (const [{ name }, { infoTopic, doubts }] of depth.usable) {
      if (!names.includes(name)) continue;
      doubts.forEach(warnOnce);
      cameras.set(name, new RecordedCamera(name, messages([infoTopic], leap(TF_LEAD_NS))));
    }
    try {
      for await (const message of messages(names, leap(0n))) {
        const { channel, logTimeNs } = message;
        landingNs ??= logTimeNs + BigInt(Math.floor(leapS ?? 0)) * NS_PER_S;
        const readDepth = isImage(channel.type) ? await cameras.get(channel.topic)?.readerFor(message) : undefined;
        if (isImage(channel.type) ? !readDepth : rankOf(channel.type) < 0) continue;
        await tf.playPast(logTimeNs);
        const decode = (): RecordedScan => decodeScan(message, warnOnce, readDepth);
        yield { topic: channel.topic, logTimeNs, transforms: tf.buffer, decode };
      }
    } finally {
      for (const stream of [tf, ...cameras.values()]) await stream.close();
    }
  }

  const format = `${parts[0].format} bag${parts.length > 1 ? ` in ${parts.length} files` : ""}`;
  const close = async (): Promise<void> => void (await Promise.all(parts.map((part) => part.close())));
  return {
    path,
    format,
    scanTopics: topics.filter(isScan),
    otherTopics: topics
      .filter((topic) => !isScan(topic))
      .map((topic) => ({ ...topic, obstacle: depth.obstacles.get(topic) })),
    scans,
    replay: (topic, leapS) => scans([topic], leapS),
    hasTransformsFor: (topic) => transformTopics(topics, [topic]).length > 0,
    close,
  };
}
