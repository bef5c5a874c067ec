import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";

/** How the messages of one topic are written. */
export interface Channel {
  readonly topic: string;
  /** Without `/msg/`, as in `sensor_msgs/PointCloud2`. */
  readonly type: string;
  /** `cdr` for ROS 2, or `ros1`. */
  readonly encoding: string;
  /** In the .msg language, with the types that it uses. Older bags have none. */
  readonly definition?: string;
}

export interface StoredMessage {
  readonly channel: Channel;
  /** When the recorder got it. */
  readonly logTimeNs: bigint;
  readonly data: Uint8Array;
}

export interface Topic {
  readonly name: string;
  readonly type: string;
  readonly messages: number;
}

/** Asks for messages in the order of writing, which alone keeps apart the passes of a clock that jumped back. */
export interface Playback {
  /** Whether a block of messages that were recorded between two times may be left unread. */
  skips(fromNs: bigint, toNs: bigint): boolean;
  /** Gets the damage that could be passed over. */
  onDamage(sentence: string): void;
}

/** One file of a bag. Its errors give the cause and the offset. The caller adds the file's name. */
export interface Storage {
  readonly format: string;
  /** A topic may be listed more than once. */
  topics(source: ByteSource, warn: (sentence: string) => void): Promise<Topic[]>;
  messages(source: ByteSource, topics: readonly string[], playback?: Playback): AsyncGenerator<StoredMessage>;
}

/** The most that one message, or one chunk of messages, may take. */
export const MAX_RECORD_BYTES = 1 << 30;

/** A file that was cut before any message could be read from it. */
export class NothingRecordedError extends InputError {}

export const cutWarning = (offset: number, size: number): string =>
  `It is cut short, as by a crash. The messages before byte ${offset} of ${size} are read.`;

export const severalBags = (one: string, other: string): InputError =>
  new InputError(`it holds more than one bag, such as ${one} and ${other}. Give one.`);

export const shortTypeName = (type: string): string => type.replace("/msg/", "/");
