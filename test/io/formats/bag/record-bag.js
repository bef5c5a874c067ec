import standard from "@foxglove/rosmsg-msgs-common";
import { parse, stringify } from "@foxglove/rosmsg";
import { MessageWriter as Ros1Writer } from "@foxglove/rosmsg-serialization";
import { MessageWriter as CdrWriter } from "@foxglove/rosmsg2-serialization";
import { McapWriter, TempBuffer } from "@mcap/core";
import { quaternionFromRotation } from "../../../../dist/core/geometry/rotation.js";

export const START_S = 1_700_000_000;

/** Times count from `START_S`, to the microsecond. */
export const nsAt = (atS) => BigInt(START_S) * 1_000_000_000n + BigInt(Math.round(atS * 1e6)) * 1000n;

export function header(atS, frame_id) {
  const [sec, nanosec] = [Number(nsAt(atS) / 1_000_000_000n), Number(nsAt(atS) % 1_000_000_000n) + 5];
  return { stamp: { sec, nsec: nanosec, nanosec }, frame_id };
}

export function cloud(topic, atS, points, frame = "lidar") {
  const fields = [..."xyz"].map((name, axis) => ({ name, offset: 4 * axis, datatype: 7, count: 1 }));
  const data = new Uint8Array(Float32Array.from(points).buffer);
  const layout = { height: 1, width: points.length / 3, fields, point_step: 12, row_step: data.length, data };
  return { topic, atS, type: "sensor_msgs/PointCloud2", fields: { header: header(atS, frame), ...layout } };
}

export function laser(topic, atS, { angleMinRad, angleIncrementRad, minRangeM, maxRangeM, rangesM }) {
  const beams = { angle_min: angleMinRad, angle_increment: angleIncrementRad, ranges: rangesM, intensities: [] };
  const fields = { header: header(atS, "laser"), ...beams, range_min: minRangeM, range_max: maxRangeM };
  return { topic, atS, type: "sensor_msgs/LaserScan", fields };
}

export function tf(topic, atS, parent, child_frame_id, { rotation, translation: [x, y, z] }) {
  const transform = { translation: { x, y, z }, rotation: quaternionFromRotation(rotation) };
  const transforms = [{ header: header(atS, parent), child_frame_id, transform }];
  return { topic, atS, type: "tf2_msgs/TFMessage", fields: { transforms } };
}

function definitionsOf(type, known) {
  const used = new Set([known[type]]);
  for (const { definitions } of used) for (const field of definitions) if (field.isComplex) used.add(known[field.type]);
  return [...used];
}

/** A message's definition and its bytes. One of a type that is not standard brings its own `definition`. */
export function serialized({ type, definition, fields, data }, isRos1) {
  const definitions = definition
    ? parse(definition, { ros2: !isRos1 })
    : definitionsOf(type, isRos1 ? standard.ros1 : standard.ros2jazzy);
  return {
    text: () => definition ?? stringify(definitions),
    data: data ?? new (isRos1 ? Ros1Writer : CdrWriter)(definitions).writeMessage(fields),
  };
}

/** The bytes of an MCAP file. `define` may change each definition, and `layout` is for the MCAP writer. */
export async function recordBag(messages, { encoding = "cdr", define = (text) => text, ...layout } = {}) {
  const [writable, channels, isRos1] = [new TempBuffer(), new Map(), encoding === "ros1"];
  const writer = new McapWriter({ writable, chunkSize: 256, ...layout });
  await writer.start({ profile: isRos1 ? "ros1" : "ros2", library: "" });
  for (const message of messages) {
    const [{ topic, atS, type }, { text, data }] = [message, serialized(message, isRos1)];
    if (!channels.has(topic)) {
      const schemaId = await writer.registerSchema({
        name: isRos1 ? type : type.replace("/", "/msg/"),
        encoding: isRos1 ? "ros1msg" : "ros2msg",
        data: Buffer.from(define(text())),
      });
      channels.set(
        topic,
        await writer.registerChannel({ topic, schemaId, messageEncoding: encoding, metadata: new Map() }),
      );
    }
    const logTime = nsAt(atS);
    await writer.addMessage({ channelId: channels.get(topic), sequence: 0, logTime, publishTime: logTime, data });
  }
  await writer.end();
  return Buffer.from(writable.get());
}
