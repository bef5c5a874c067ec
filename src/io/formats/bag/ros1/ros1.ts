import type { ByteSource } from "../../bytes/byte-source.js";
import { Cursor } from "../../bytes/cursor.js";
import type { Playback, Storage, StoredMessage } from "../storage.js";
import { RecentChunks } from "./chunk.js";
import { type Contents, readContents } from "./contents.js";
import { damageAt, nextRecord, OP, recordsIn } from "./records.js";

/** Reads only the chunks that hold the topic. One that is damaged costs only its own messages. */
async function* messagesOn(
  source: ByteSource,
  { channels, chunks }: Contents,
  recent: RecentChunks,
  topic: string,
  playback?: Playback,
): AsyncGenerator<StoredMessage, undefined> {
  const wanted = new Map([...channels].filter(([, channel]) => channel.topic === topic));
  let cursor = new Cursor(source);
  for (const { offset, startNs, endNs, counts } of chunks) {
    if (![...counts.keys()].some((id) => wanted.has(id)) || playback?.skips(startNs, endNs)) continue;
    if (offset < cursor.offset) cursor = new Cursor(source, offset);
    cursor.at += offset - cursor.offset;
    try {
      for (const { op, fields, data } of recordsIn(await recent.unpack(await nextRecord(cursor), offset))) {
        const channel = op === OP.message && wanted.get(fields.number("conn", 4));
        if (channel) yield { channel, logTimeNs: fields.timeNs("time"), data };
      }
    } catch (error) {
      if (!playback) throw damageAt(offset, error);
      playback.onDamage(damageAt(offset, error).message);
    }
  }
}

/** A script often writes one whole topic after another. */
async function* byTime(streams: AsyncGenerator<StoredMessage, undefined>[]): AsyncGenerator<StoredMessage> {
  const heads: (StoredMessage | undefined)[] = [];
  for (const stream of streams) heads.push((await stream.next()).value);
  for (;;) {
    const [earliest] = heads.filter((head) => head !== undefined).sort((a, b) => Number(a.logTimeNs - b.logTimeNs));
    if (!earliest) return;
    yield earliest;
    const at = heads.indexOf(earliest);
    heads[at] = (await streams[at].next()).value;
  }
}

/** For one file. It remembers the contents, since without an index they take a pass over all of it. */
export function ros1Storage(): Storage {
  let known: Contents | undefined;
  const recent = new RecentChunks();
  let readers = 0;
  return {
    format: "ROS 1",

    async topics(source, warn) {
      const { channels, chunks } = (known = await readContents(source, warn));
      const totals = new Map<number, number>();
      for (const { counts } of chunks) for (const [id, count] of counts) totals.set(id, (totals.get(id) ?? 0) + count);
      return [...channels].map(([id, { topic, type }]) => ({ name: topic, type, messages: totals.get(id) ?? 0 }));
    },

    async *messages(source, topics, playback) {
      const contents = (known ??= await readContents(source, () => undefined));
      readers++;
      try {
        yield* byTime([...new Set(topics)].map((topic) => messagesOn(source, contents, recent, topic, playback)));
      } finally {
        if (--readers === 0) recent.clear();
      }
    },
  };
}
