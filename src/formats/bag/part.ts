import type { FileHandle } from "node:fs/promises";
import { namingFile } from "../../errors/file-error.js";
import { InputError } from "../../errors/input-error.js";
import { type ByteSource, textOf } from "../bytes/byte-source.js";
import { sourceOfFile, streamFile, withFile } from "../bytes/file-source.js";
import { describeOtherFile } from "../other-files.js";
import { headOf, MCAP_SIGNATURE, SQLITE_SIGNATURE, ZSTD_SIGNATURE } from "./bag-files.js";
import { MCAP } from "./mcap.js";
import { SQLITE } from "./sqlite/sqlite.js";
import type { Playback, Storage, StoredMessage, Topic } from "./storage.js";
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
  const other = head === "" ? "empty." : describeOtherFile(head);
  throw new InputError(`it is ${other ?? "neither an MCAP nor a sqlite3 file."}`);
}

export async function openPart(file: string, warn: (sentence: string) => void): Promise<Part> {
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
