import { bytes, pack } from "../sample-files.js";
import { nsAt, serialized } from "./record-bag.js";

const uint32 = (...values) => bytes(pack(Uint32Array, values));
const sized = (content) => bytes(uint32(content.length), content);
const fieldsOf = (fields) =>
  bytes(Object.entries(fields).map(([name, value]) => sized(bytes(`${name}=`, Buffer.from(value)))));

export const ros1Record = (fields, data = "") => bytes(sized(fieldsOf(fields)), sized(bytes(data)));

/** The bytes of a ROS 1 bag with a chunk for each message. `header` and `chunk` replace fields of those records. */
export function recordRos1Bag(messages, { define = (text) => text, isIndexed = true, header, chunk } = {}) {
  const [connections, chunks, infos] = [new Map(), [], []];
  const start = (indexAt, connectionCount, chunkCount) => {
    const counts = { conn_count: uint32(connectionCount), chunk_count: uint32(chunkCount) };
    return bytes("#ROSBAG V2.0\n", ros1Record({ op: [3], index_pos: uint32(indexAt, 0), ...counts, ...header }));
  };
  let offset = start(0, 0, 0).length;
  for (const message of messages) {
    const [{ topic, type, atS }, { text, data }] = [message, serialized(message, true)];
    const [key, records] = [`${topic} ${type}`, []];
    if (!connections.has(key)) {
      const conn = uint32(connections.size);
      records.push(ros1Record({ op: [7], conn, topic }, fieldsOf({ type, message_definition: define(text()) })));
      connections.set(key, { conn, record: records[0] });
    }
    const { conn } = connections.get(key);
    const time = uint32(Number(nsAt(atS) / 1_000_000_000n), Number(nsAt(atS) % 1_000_000_000n));
    const content = bytes(records, ros1Record({ op: [2], conn, time }, data));
    chunks.push(ros1Record({ op: [5], compression: "none", size: uint32(content.length), ...chunk }, content));
    const about = { chunk_pos: uint32(offset, 0), start_time: time, end_time: time, count: uint32(1) };
    infos.push(ros1Record({ op: [6], ver: uint32(1), ...about }, bytes(conn, uint32(1))));
    offset += chunks.at(-1).length;
  }
  if (!isIndexed) return bytes(start(0, 0, 0), chunks);
  const declared = [...connections.values()].map(({ record }) => record);
  return bytes(start(offset, connections.size, chunks.length), chunks, declared, infos);
}
