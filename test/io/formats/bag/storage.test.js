import { readFileSync } from "node:fs";
import { decompress } from "fzstd";
import t from "tap";
import { InputError } from "../../../../dist/core/errors/input-error.js";
import { MCAP } from "../../../../dist/io/formats/bag/mcap.js";
import { decodeMessage } from "../../../../dist/io/formats/bag/message-decoder.js";
import { ros1Storage } from "../../../../dist/io/formats/bag/ros1/ros1.js";
import { SQLITE } from "../../../../dist/io/formats/bag/sqlite/sqlite.js";
import { sourceOfBytes } from "../../../../dist/io/formats/bytes/byte-source.js";
import { decodePointCloud2 } from "../../../../dist/io/formats/messages/point-cloud2.js";
import { survivesMutation } from "../mutations.js";
import { POINTS, writtenPath } from "../sample-files.js";
import { cloud, recordBag } from "./record-bag.js";
import { recordRos1Bag } from "./record-ros1-bag.js";

const DATABASE = Buffer.from(decompress(readFileSync(writtenPath("rosbags.db3.zstd"))));
const CLOUDS = [0, 1].map((atS) => cloud("/points", atS, POINTS.flat()));

const readerOf = (storage) => async (file) => {
  const [source, points, warnings] = [sourceOfBytes(file), [], []];
  await storage.topics(source, (warning) => warnings.push(warning));
  for await (const message of storage.messages(source, ["/points"])) {
    points.push(...decodeMessage(message, decodePointCloud2));
  }
  if (points.length === 0) throw new InputError("it has no points.");
  return { points, warnings };
};

const FILES = [
  ["sqlite3", SQLITE, DATABASE],
  ["MCAP lz4", MCAP, readFileSync(writtenPath("lz4.mcap"))],
  ["MCAP zstd", MCAP, readFileSync(writtenPath("zstd.mcap"))],
  ["MCAP without checksums", MCAP, await recordBag(CLOUDS, { useChunks: false, define: () => "" })],
  ["MCAP of ROS 1", MCAP, await recordBag(CLOUDS, { useChunks: false, encoding: "ros1", define: () => "" })],
  ["ROS 1", ros1Storage(), recordRos1Bag(CLOUDS, { define: () => "" })],
  ["ROS 1 without an index", ros1Storage(), recordRos1Bag(CLOUDS, { define: () => "", isIndexed: false })],
  ["ROS 1 lz4", ros1Storage(), readFileSync(writtenPath("rosbags-lz4.bag"))],
  ["ROS 1 bz2", ros1Storage(), readFileSync(writtenPath("rosbags-bz2.bag"))],
];

for (const [name, storage, file] of FILES) {
  t.test(`${name}: a cut or mutated file gives points or an input error`, async (t) => {
    const read = readerOf(storage);
    const whole = String((await read(file)).points);
    const misread = [];
    for (let length = 0; length < file.length; length += Math.ceil(file.length / 40)) {
      const outcome = await read(file.subarray(0, length)).catch((error) => error);
      const points = String(outcome.points);
      const isHonest = points === whole || (whole.startsWith(points) && outcome.warnings.length > 0);
      if (outcome.name !== "InputError" && !isHonest) misread.push(length);
    }
    t.strictSame(misread, []);
    await survivesMutation(t, name, file, read, 120);
  });
}

t.test("a tree of pages that loops is an error, not a hang", async (t) => {
  const file = Buffer.from(DATABASE);
  const interior = [...Array(file.length / 4096).keys()].find((page) => file[4096 * page] === 5);
  file.writeUInt32BE(interior + 1, 4096 * interior + 8);
  await t.rejects(readerOf(SQLITE)(file), { name: "InputError", message: /out of place/ });
});
