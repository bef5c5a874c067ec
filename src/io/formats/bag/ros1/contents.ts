// What a ROS 1 bag holds and where: from its index, or without one from its chunks.
import { InputError } from "../../../../core/errors/input-error.js";
import { type ByteSource, textOf } from "../../bytes/byte-source.js";
import { Cursor } from "../../bytes/cursor.js";
import { type Channel, cutWarning, NothingRecordedError } from "../storage.js";
import { unpackChunk } from "./chunk.js";
import { type BagRecord, Damage, damageAt, Fields, nextRecord, OP, recordsIn } from "./records.js";

export interface Chunk {
  readonly offset: number;
  readonly startNs: bigint;
  readonly endNs: bigint;
  /** The messages of each connection. */
  readonly counts: ReadonlyMap<number, number>;
}

export interface Contents {
  /** By connection. A topic has one for each publisher. */
  readonly channels: Map<number, Channel>;
  /** In the order of writing. */
  readonly chunks: Chunk[];
}

const VERSION_LINE = "#ROSBAG V2.0\n";
/** Writers pad the header to about this, so that they can fill it in later. */
const HEADER_BYTES = 4096;

const nothingRecorded = ({ size }: ByteSource): InputError =>
  new NothingRecordedError(`it is cut short: it ends at byte ${size}, before its first whole chunk of messages.`);

/** Stands in for what breaks the format, and lets other errors through. */
function unlessDamaged(error: unknown): undefined {
  if (!(error instanceof Damage)) throw error;
}

function noteConnection({ fields, data }: BagRecord, { channels }: Contents): void {
  const about = new Fields(data);
  // The topic within the data is the one from before any renaming.
  const channel = { topic: fields.text("topic"), type: about.text("type"), encoding: "ros1" };
  if (!channel.topic || !channel.type) throw new Damage("a connection lacks its topic or type");
  channels.set(fields.number("conn", 4), { ...channel, definition: about.text("message_definition") });
}

function chunkFromInfo({ fields, data }: BagRecord): Chunk {
  const counts = new Map<number, number>();
  if (data.length !== 8 * fields.number("count", 4)) throw new Damage("a chunk's entry has the wrong length");
  for (let at = 0; at < data.length; at += 8) counts.set(data.readUInt32LE(at), data.readUInt32LE(at + 4));
  const [startNs, endNs] = [fields.timeNs("start_time"), fields.timeNs("end_time")];
  return { offset: fields.number("chunk_pos", 8), startNs, endNs, counts };
}

async function fromIndex(source: ByteSource, header: Fields): Promise<Contents> {
  const contents: Contents = { channels: new Map(), chunks: [] };
  const { channels, chunks } = contents;
  const cursor = new Cursor(source, header.number("index_pos", 8));
  if (cursor.offset === 0 || cursor.remaining < 0) throw new Damage("it has no index");
  for (let left = header.number("conn_count", 4) + header.number("chunk_count", 4); left > 0; left--) {
    const record = await nextRecord(cursor);
    if (record.op === OP.connection) noteConnection(record, contents);
    else chunks.push(chunkFromInfo(record));
  }
  const isWhole = chunks.length === header.number("chunk_count", 4);
  if (!isWhole || chunks.some(({ counts }) => [...counts.keys()].some((id) => !channels.has(id))))
    throw new Damage("its index is not whole");
  chunks.sort((a, b) => a.offset - b.offset);
  return contents;
}

function noteChunk(bytes: Uint8Array, offset: number, contents: Contents): void {
  const counts = new Map<number, number>();
  let [startNs, endNs] = [2n ** 64n, 0n];
  for (const record of recordsIn(bytes)) {
    if (record.op === OP.connection) noteConnection(record, contents);
    if (record.op !== OP.message) continue;
    const [id, timeNs] = [record.fields.number("conn", 4), record.fields.timeNs("time")];
    counts.set(id, (counts.get(id) ?? 0) + 1);
    if (timeNs < startNs) startNs = timeNs;
    if (timeNs > endNs) endNs = timeNs;
  }
  contents.chunks.push({ offset, startNs, endNs, counts });
}

async function fromChunks(source: ByteSource, cursor: Cursor, warn: (sentence: string) => void): Promise<Contents> {
  const contents: Contents = { channels: new Map(), chunks: [] };
  let damage: InputError | undefined;
  let offset = cursor.offset;
  for (; cursor.remaining > 0; offset = cursor.offset) {
    const record = await nextRecord(cursor).catch(unlessDamaged);
    // The recorder writes a chunk's length only when the chunk is full.
    if (!record || (record.op === OP.chunk && record.data.length === 0)) break;
    try {
      if (record.op === OP.connection) noteConnection(record, contents);
      if (record.op === OP.chunk) noteChunk(await unpackChunk(record, offset), offset, contents);
    } catch (error) {
      if (error instanceof InputError) throw error;
      damage ??= damageAt(offset, error);
    }
  }
  if (contents.chunks.length === 0) throw damage ?? nothingRecorded(source);
  warn(cutWarning(offset, source.size));
  if (damage) warn(`Damaged chunks are passed over: ${damage.message}`);
  return contents;
}

export async function readContents(source: ByteSource, warn: (sentence: string) => void): Promise<Contents> {
  const line = textOf(await source.read(0, 20));
  const version = /^#ROS\w+ V(\d\.\d)/.exec(line)?.[1] ?? "2.0";
  if (version !== "2.0") {
    throw new InputError(
      `it is a ROS 1 bag of format ${version}, and only 2.0 is read. Convert it with: rosbag fix old.bag new.bag`,
    );
  }
  if (!VERSION_LINE.startsWith(line.slice(0, VERSION_LINE.length)))
    throw new InputError("it is damaged in its first line, as by a transfer in text mode.");
  const cursor = new Cursor(source, VERSION_LINE.length);
  const header = await nextRecord(cursor).catch(unlessDamaged);
  if (!header && source.size < 2 * HEADER_BYTES) throw nothingRecorded(source);
  if (header?.op !== OP.bagHeader) throw damageAt(VERSION_LINE.length, "it has no header");
  if (!/^$|NoEncryptor$/.test(header.fields.text("encryptor")))
    throw new InputError("it is an encrypted ROS 1 bag. Decrypt it first, with: rosbag decrypt FILE");
  return (await fromIndex(source, header.fields).catch(unlessDamaged)) ?? fromChunks(source, cursor, warn);
}
