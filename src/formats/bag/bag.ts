import { stat } from "node:fs/promises";
import { frameName, type TransformBuffer } from "../../frames/transform-buffer.js";
import type { Points } from "../../geometry/vector.js";
import { decodeLaserScan, type LaserScanLayout } from "../laser-scan.js";
import { decodePointCloud2, type PointCloud2Layout } from "../point-cloud2.js";
import { timesOfLaserScan, timesOfPointCloud2 } from "../point-times.js";
import { bagFiles } from "./bag-files.js";
import { Leap } from "./leap.js";
import { decodeMessage } from "./message-decoder.js";
import { openPart, type Part } from "./part.js";
import { isStatic, RecordedTransforms, transformTopics } from "./recorded-transforms.js";
import { type Header, NS_PER_S, nsFromHeader, secondsFromNs } from "./stamp.js";
import type { StoredMessage, Topic } from "./storage.js";
import { CLOUD_TYPE, LASER_TYPE } from "./topic-choice.js";

export interface RecordedScan {
  readonly frame: string;
  /** The header's stamp, or the time of recording when that is zero. */
  readonly stampNs: bigint;
  readonly stampS: number;
  /** The returns, in `frame`. */
  readonly points: Points;
  /** How many points or beams were no return. */
  readonly dropped: number;
  /** When each return was measured, in seconds after the stamp, if the message says. */
  pointTimesS(): Float64Array | undefined;
}

export interface ScanMessage {
  readonly topic: string;
  readonly logTimeNs: bigint;
  /** The bag's TF about the time of this message. It moves on with the next. */
  readonly transforms: TransformBuffer;
  /** Throws an `InputError` for a damaged message. The messages after it can still be read. */
  decode(): RecordedScan;
}

export interface Bag {
  readonly path: string;
  /** For a person, such as `MCAP bag`. */
  readonly format: string;
  /** The PointCloud2 and LaserScan topics that have messages, by name. */
  readonly scanTopics: readonly Topic[];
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

/** A recorder that crashed just after a split leaves a last file without a single message. */
async function openParts(path: string, warn: (sentence: string) => void): Promise<Part[]> {
  const parts: Part[] = [];
  const sizeOf = async (file: string): Promise<number | undefined> => (await stat(file).catch(() => undefined))?.size;
  try {
    for (const file of await bagFiles(path, warn)) {
      if (await sizeOf(`${file}-wal`)) {
        warn(`${file}: The messages in its -wal file are not read. Open it once with sqlite3 to move them in.`);
      }
      if (parts.length > 0 && (await sizeOf(file)) === 0) warn(`${file}: It is empty, and was passed over.`);
      else parts.push(await openPart(file, warn));
    }
    return parts;
  } catch (error) {
    for (const part of parts) await part.close();
    throw error;
  }
}

function decodeScan(message: StoredMessage): RecordedScan {
  return decodeMessage(message, (fields: { header: Header } & PointCloud2Layout & LaserScanLayout) => {
    const isCloud = message.channel.type === CLOUD_TYPE;
    const points = isCloud ? decodePointCloud2(fields) : decodeLaserScan(fields);
    const dropped = (isCloud ? fields.width * fields.height : fields.ranges.length) - points.length / 3;
    const stampNs = nsFromHeader(fields.header) || message.logTimeNs;
    const stampS = secondsFromNs(stampNs);
    const pointTimesS = (): Float64Array | undefined =>
      isCloud ? timesOfPointCloud2(fields, stampS) : timesOfLaserScan(fields);
    return { frame: frameName(fields.header.frame_id), stampNs, stampS, points, dropped, pointTimesS };
  });
}

/** Opens an MCAP or sqlite3 file, or a rosbag2 folder. Rejects with an `InputError` that names the file and the cause. */
export async function openBag(path: string, warn: (sentence: string) => void): Promise<Bag> {
  const parts = await openParts(path, warn);
  const merged = new Map<string, Topic>();
  for (const topic of parts.flatMap(({ topics }) => topics)) {
    const key = `${topic.name} ${topic.type}`;
    merged.set(key, { ...topic, messages: topic.messages + (merged.get(key)?.messages ?? 0) });
  }
  const topics = [...merged.keys()].sort().map((key) => merged.get(key)!);
  const isScan = ({ type }: { type: string }): boolean => type === CLOUD_TYPE || type === LASER_TYPE;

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

  async function* scans(names: readonly string[], leapS?: number): AsyncGenerator<ScanMessage> {
    let landingNs: bigint | undefined;
    const leap = (earlyNs: bigint): Leap | undefined =>
      leapS === undefined ? undefined : new Leap(() => landingNs! - earlyNs);
    const streams = transformTopics(topics, names).map((name) =>
      messages([name], isStatic(name) ? undefined : leap(TF_LEAD_NS)),
    );
    const tf = new RecordedTransforms(streams, (doubt) => warn(`${path}: ${doubt}`));
    try {
      for await (const message of messages(names, leap(0n))) {
        const { channel, logTimeNs } = message;
        landingNs ??= logTimeNs + BigInt(Math.floor(leapS ?? 0)) * NS_PER_S;
        if (!isScan(channel)) continue;
        await tf.playPast(logTimeNs);
        yield { topic: channel.topic, logTimeNs, transforms: tf.buffer, decode: () => decodeScan(message) };
      }
    } finally {
      await tf.close();
    }
  }

  const format = `${parts[0].format} bag${parts.length > 1 ? ` in ${parts.length} files` : ""}`;
  const close = async (): Promise<void> => void (await Promise.all(parts.map((part) => part.close())));
  return {
    path,
    format,
    scanTopics: topics.filter(isScan),
    scans,
    replay: (topic, leapS) => scans([topic], leapS),
    hasTransformsFor: (topic) => transformTopics(topics, [topic]).length > 0,
    close,
  };
}
