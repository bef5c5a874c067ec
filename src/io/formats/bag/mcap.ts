import {
  McapIndexedReader,
  McapRecordBuilder,
  McapStreamReader,
  type TypedMcapRecord,
  type TypedMcapRecords,
} from "@mcap/core";
import { InputError, messageOf } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { CHUNK_BYTES } from "../bytes/cursor.js";
import { chunkDecompressors } from "./decompress.js";
import { type Channel, cutWarning, MAX_RECORD_BYTES, type Playback, shortTypeName, type Storage } from "./storage.js";

function damage(error: unknown, where: string): InputError {
  if (error instanceof InputError) return error;
  const cause = messageOf(error).replace(/ \[(library=|no header).*/s, "");
  return new InputError(`it is damaged ${where}: ${cause.slice(0, 200)}.`, { cause: error });
}

/** The channels that the records so far have declared. */
class Declarations {
  readonly channels = new Map<number, Channel>();
  private readonly schemas = new Map<number, TypedMcapRecords["Schema"]>();

  constructor(index?: McapIndexedReader) {
    if (index) for (const record of [...index.schemasById.values(), ...index.channelsById.values()]) this.note(record);
  }

  note(record: TypedMcapRecord): void {
    if (record.type === "Schema") this.schemas.set(record.id, record);
    if (record.type !== "Channel" || this.channels.has(record.id)) return;
    const schema = this.schemas.get(record.schemaId);
    this.channels.set(record.id, {
      topic: record.topic,
      type: shortTypeName(schema?.name ?? ""),
      encoding: record.messageEncoding,
      definition: schema && /^ros[12]msg$/.test(schema.encoding) ? new TextDecoder().decode(schema.data) : undefined,
    });
  }
}

/** Undefined for a file without a whole summary and indexed chunks, which must then be read from its start. */
async function openIndex(source: ByteSource): Promise<McapIndexedReader | undefined> {
  const readable = {
    size: () => Promise.resolve(BigInt(source.size)),
    read(offset: bigint, length: bigint) {
      if (length > MAX_RECORD_BYTES) throw new Error(`a record at byte ${offset} says that it has ${length} bytes`);
      return source.read(Number(offset), Number(length));
    },
  };
  const decompressHandlers = await chunkDecompressors();
  const index = await McapIndexedReader.Initialize({ readable, decompressHandlers }).catch(() => undefined);
  if (!index?.statistics?.channelMessageCounts.size || index.schemasById.size * index.channelsById.size === 0) {
    return undefined;
  }
  const { chunkIndexes: chunks } = index;
  const isIndexed = chunks.every((chunk) => chunk.messageIndexLength > 0 || chunk.messageEndTime === 0n);
  return isIndexed && chunks.some((chunk) => chunk.messageIndexLength > 0) ? index : undefined;
}

/** Every whole record. A recorder that crashed leaves no end, and half a record or zeros in its place. */
async function* fromStart(source: ByteSource, onCut?: (offset: number) => void): AsyncGenerator<TypedMcapRecord> {
  const reader = new McapStreamReader({ decompressHandlers: await chunkDecompressors() });
  for (let offset = 0; offset < source.size && !reader.done();) {
    const bytes = await source.read(offset, CHUNK_BYTES);
    offset += bytes.length;
    reader.append(bytes);
    for (;;) {
      const start = offset - reader.bytesRemaining();
      let record: TypedMcapRecord | undefined;
      try {
        record = reader.nextRecord();
        if (reader.bytesRemaining() > MAX_RECORD_BYTES) throw new Error("a record has more than 1 GiB");
      } catch (error) {
        throw damage(error, `near byte ${start}`);
      }
      if (!record) break;
      if (record.type === "Unknown" && record.opcode === 0) return onCut?.(start);
      if (record.type === "DataEnd") return;
      yield record;
    }
  }
  if (!reader.done()) onCut?.(source.size - reader.bytesRemaining());
}

async function* inTimeOrder(index: McapIndexedReader, topics: readonly string[]): AsyncGenerator<TypedMcapRecord> {
  let count = 0;
  try {
    for await (const message of index.readMessages({ topics, validateCrcs: true })) {
      count++;
      yield message;
    }
  } catch (error) {
    throw damage(error, `after ${count} messages on ${topics.join(" and ")}`);
  }
}

/** Reads only the chunks that hold the topics. Each stands alone, so one that is damaged costs only its own messages. */
async function* inWrittenOrder(
  source: ByteSource,
  index: McapIndexedReader,
  topics: readonly string[],
  playback: Playback,
): AsyncGenerator<TypedMcapRecord> {
  const channels = [...index.channelsById.values()];
  const wanted = channels.filter(({ topic }) => topics.includes(topic)).map(({ id }) => id);
  const preamble = new McapRecordBuilder();
  for (const channel of channels) preamble.writeChannel(channel);
  const decompressHandlers = await chunkDecompressors();
  let reader: McapStreamReader | undefined;
  for (const chunk of [...index.chunkIndexes].sort((a, b) => Number(a.chunkStartOffset - b.chunkStartOffset))) {
    if (!wanted.some((id) => chunk.messageIndexOffsets.has(id))) continue;
    if (playback.skips(chunk.messageStartTime, chunk.messageEndTime)) continue;
    try {
      if (!reader) (reader = new McapStreamReader({ decompressHandlers, noMagicPrefix: true })).append(preamble.buffer);
      if (chunk.chunkLength > MAX_RECORD_BYTES) throw new Error("a chunk has more than 1 GiB");
      reader.append(await source.read(Number(chunk.chunkStartOffset), Number(chunk.chunkLength)));
      for (let record = reader.nextRecord(); record; record = reader.nextRecord())
        // The reader uses its buffer again for the next chunk.
        if (record.type === "Message" && wanted.includes(record.channelId))
          yield { ...record, data: new Uint8Array(record.data) };
      if (reader.bytesRemaining() > 0) throw new Error("a chunk is longer than its index says");
    } catch (error) {
      reader = undefined;
      playback.onDamage(damage(error, `near byte ${chunk.chunkStartOffset}`).message);
    }
  }
}

export const MCAP: Storage = {
  format: "MCAP",

  async topics(source, warn) {
    const index = await openIndex(source);
    const declared = new Declarations(index);
    const counts = new Map(index?.statistics?.channelMessageCounts);
    const onCut = (offset: number): void => warn(cutWarning(offset, source.size));
    for await (const record of index ? [] : fromStart(source, onCut)) {
      declared.note(record);
      if (record.type === "Message") counts.set(record.channelId, (counts.get(record.channelId) ?? 0n) + 1n);
    }
    return [...declared.channels].map(([id, { topic, type }]) => ({
      name: topic,
      type,
      messages: Number(counts.get(id) ?? 0),
    }));
  },

  async *messages(source, topics, playback) {
    const index = await openIndex(source);
    const declared = new Declarations(index);
    const indexed = index && (playback ? inWrittenOrder(source, index, topics, playback) : inTimeOrder(index, topics));
    for await (const record of indexed ?? fromStart(source)) {
      declared.note(record);
      if (record.type !== "Message") continue;
      const channel = declared.channels.get(record.channelId);
      if (channel && topics.includes(channel.topic)) yield { channel, logTimeNs: record.logTime, data: record.data };
    }
  },
};
