import { type FileHandle, stat } from "node:fs/promises";
import { namingFile } from "../../../core/errors/file-error.js";
import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, textOf } from "../bytes/byte-source.js";
import { sourceOfFile, streamFile, withFile } from "../bytes/file-source.js";
import { describeOtherFile } from "../other-files.js";
import { bagFiles, headOf, MCAP_SIGNATURE, ROS1_SIGNATURE, SQLITE_SIGNATURE, ZSTD_SIGNATURE } from "./bag-files.js";
import { MCAP } from "./mcap.js";
import { ros1Storage } from "./ros1/ros1.js";
import { SQLITE } from "./sqlite/sqlite.js";
import { NothingRecordedError, type Playback, type Storage, type StoredMessage, type Topic } from "./storage.js";
import { unpackFile } from "./unpack-file.js";

/** One file of a bag. Its errors and warnings name it. */
export interface Part {
  readonly format: string;
  /** Those that have messages. */
  readonly topics: readonly Topic[];
  messages(topics: readonly string[], playback?: Playback): AsyncGenerator<StoredMessage>;
  close(): Promise<void>;
}

function storageOf(head: string): Storage {
  if (head.startsWith(MCAP_SIGNATURE)) return MCAP;
  if (head.startsWith(SQLITE_SIGNATURE)) return SQLITE;
  if (ROS1_SIGNATURE.test(head)) return ros1Storage();
  const other = head === "" ? "empty." : describeOtherFile(head);
  throw new InputError(`it is ${other ?? "not an MCAP, sqlite3 or ROS 1 bag file."}`);
}

async function openPart(file: string, warn: (sentence: string) => void): Promise<Part> {
  const isPacked = (await headOf(file)).startsWith(ZSTD_SIGNATURE);
  const unpacked: FileHandle | undefined = isPacked ? await withFile(file, unpackFile) : undefined;
  const close = async (): Promise<void> => unpacked?.close();
  const survey = async (source: ByteSource): Promise<Part> => {
    const storage = storageOf(textOf(await source.read(0, 512)));
    const topics = await storage.topics(source, (doubt) => warn(`${file}: ${doubt}`));
    return {
      format: storage.format,
      topics: topics.filter(({ messages }) => messages > 0),
      messages: (names, playback) =>
        streamFile(file, (again) => storage.messages(unpacked ? source : again, names, playback)),
      close,
    };
  };
  try {
    return await (unpacked
      ? namingFile(file, async () => survey(await sourceOfFile(unpacked)))
      : withFile(file, survey));
  } catch (error) {
    await close();
    throw error;
  }
}

/** A recorder that crashed just after a split leaves a last file without a single message. */
export async function openParts(path: string, warn: (sentence: string) => void): Promise<Part[]> {
  const parts: Part[] = [];
  const sizeOf = async (file: string): Promise<number | undefined> => (await stat(file).catch(() => undefined))?.size;
  for (const file of await bagFiles(path, warn)) {
    if (await sizeOf(`${file}-wal`)) {
      warn(`${file}: The messages in its -wal file are not read. Open it once with sqlite3 to move them in.`);
    }
    try {
      if (parts.length > 0 && (await sizeOf(file)) === 0) warn(`${file}: It is empty, and was passed over.`);
      else parts.push(await openPart(file, warn));
    } catch (error) {
      if (parts.length > 0 && error instanceof InputError && error.cause instanceof NothingRecordedError) {
        warn(`${file}: It is cut short before its first whole chunk, and was passed over.`);
        continue;
      }
      for (const part of parts) await part.close();
      throw error;
    }
  }
  return parts;
}
