import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { isBag } from "../../../../dist/io/formats/bag/bag-files.js";
import { openBag } from "../../../../dist/io/formats/bag/bag.js";
import { chooseTopic } from "../../../../dist/io/formats/bag/topic-choice.js";
import { NO_ROTATION } from "../../../../dist/core/geometry/rotation.js";
import { bytes, inputError, POINTS, writtenPath } from "../sample-files.js";
import { cloud, laser, recordBag, serialized, START_S, tf } from "./record-bag.js";
import { recordRos1Bag, ros1Record } from "./record-ros1-bag.js";

const FLAT = POINTS.flat();
const clouds = (...times) => times.map((atS) => cloud("/points", atS, [...FLAT, NaN, 0, 0], "/lidar"));
const shift = (xM) => ({ rotation: NO_ROTATION, translation: [xM, 0, 0] });
const BEAMS = { angleMinRad: 0, angleIncrementRad: Math.PI / 2, minRangeM: 0.5, maxRangeM: 9 };

async function read(path, topic = "/points") {
  const [scans, warnings] = [[], []];
  const bag = await openBag(path, (warning) => warnings.push(warning));
  for await (const message of bag.scans([topic])) {
    const scan = message.decode();
    const odomFromScan = message.transforms.lookup("odom", scan.frame, scan.stampS).pose;
    scans.push({ ...scan, points: [...scan.points], atS: Math.round(scan.stampS - START_S), odomFromScan });
  }
  await bag.close();
  return { bag, scans, warnings, times: scans.map(({ atS }) => atS) };
}
const readBytes = (t, file, topic) => read(join(t.testdir({ recording: file }), "recording"), topic);

t.test("bags from other writers read back exactly", async (t) => {
  const repeats = {
    "rosbags.db3.zstd": [1, 100, 1, 130, 250, 3, 100],
    "lz4.mcap": [1, 100, 1],
    "zstd.mcap": [1, 100, 1],
    "rosbags-lz4.bag": [1, 100, 1],
    "rosbags-bz2.bag": [1, 100, 1],
  };
  for (const [name, counts] of Object.entries(repeats)) {
    const { scans, warnings } = await read(writtenPath(name));
    const expected = counts.map((count, i) => `${START_S + i}000000005 ${Array(count).fill(FLAT)}`);
    t.strictSame([scans.map(({ stampNs, points }) => `${stampNs} ${points}`), warnings], [expected, []], name);
  }
});

const LAYOUTS = {
  "ROS 2": {},
  "ROS 1": { encoding: "ros1" },
  "no definitions": { define: () => "" },
  "no chunks": { useChunks: false },
  "no message index": { useMessageIndex: false },
  "a .bag": { record: recordRos1Bag },
  "a .bag without its index": { record: recordRos1Bag, isIndexed: false },
  "a .bag of the first releases": { record: recordRos1Bag, define: (text) => text.replaceAll("std_msgs/", "roslib/") },
};
for (const [name, { record = recordBag, ...layout }] of Object.entries(LAYOUTS)) {
  t.test(`${name}: scans come with the TF of their stamp, wherever in the file that is`, async (t) => {
    const motion = Array.from({ length: 20 }, (_, i) => tf("/tf", 2 * i, "odom", "base", shift(2 * i)));
    const mounts = [
      tf("/tf_static", 2, "base", "lidar", shift(100)),
      tf("/other/tf_static", 2, "base", "lidar", shift(7)),
    ];
    const { scans } = await readBytes(t, await record([...clouds(1, 31), ...motion, ...mounts], layout));
    t.strictSame(
      scans.map(({ points, frame, dropped }) => [points, frame, dropped]),
      Array(2).fill([FLAT, "lidar", 1]),
    );
    t.strictSame(
      scans.map(({ odomFromScan }) => odomFromScan.translation[0]),
      [101, 131],
    );
  });
}

t.test("the bag's own definition decides", async (t) => {
  const define = (text) =>
    text.replace("float32 range_min", "float32 was_min").replace("float32 scan_time", "float32 range_min");
  const file = await recordBag([laser("/scan", 0, { ...BEAMS, rangesM: [0.25, 2, 9, NaN] })], { define });
  const { scans } = await readBytes(t, file, "/scan");
  t.strictSame(
    scans[0].points.map((metres) => Number(metres.toFixed(5)) + 0),
    [0.25, 0, 0, 0, 2, 0],
  );
});

t.test("a definition is never run as code", async (t) => {
  const define = (text) => `${text}\n${"=".repeat(80)}\nMSG: a=globalThis.wasRun=1;b\nint32 c\n`;
  await t.rejects(readBytes(t, await recordBag(clouds(0), { encoding: "ros1", define })), inputError(/does not allow/));
  t.equal(globalThis.wasRun, undefined);
});

t.test("a split bag is read in order, and what a crash left of it too", async (t) => {
  const last = await recordBag(clouds(3, 4, 5), { chunkSize: 1 });
  const cut = last.subarray(0, last.lastIndexOf("/lidar") - 70);
  const folder = t.testdir({
    split: { "a_9.mcap": await recordBag(clouds(1, 2)), "a_10.mcap": cut, "a_11.mcap": "" },
    zeros: { "a_0.mcap": bytes(last.subarray(0, 25), Buffer.alloc(100)) },
    partial: {
      "a_0.mcap": last,
      "metadata.yaml": "rosbag2_bagfile_information:\n  relative_file_paths: [a_0.mcap, a_1.mcap]",
    },
    two: { "a.mcap": last, "b.mcap": last },
  });
  const { times, warnings } = await read(join(folder, "split"));
  t.strictSame(times, [1, 2, 3, 4]);
  t.match(warnings, [/a_10\.mcap: It is cut short/, /a_11\.mcap: It is empty/]);
  t.match((await read(join(folder, "zeros"))).warnings, [/cut short/]);
  t.match(await read(join(folder, "partial/metadata.yaml")), { times: [3, 4, 5], warnings: [/not there: a_1\.mcap/] });
  await t.rejects(read(join(folder, "two")), inputError(/more than one bag/));
});

t.test("metadata is known however it was saved", async (t) => {
  const plain = "rosbag2_bagfile_information:\n  relative_file_paths: [a_0.mcap, a_1.mcap]\n";
  const wide = Buffer.from(`\ufeff${plain}`, "utf16le");
  const saved = [
    ...["# note\n".repeat(200), "%YAML 1.2\n---\n", "\ufeff", "\n\n", "note: x\n"].map((start) => start + plain),
    `# note\n${plain}`.replaceAll("\n", "\r"),
    '{"rosbag2_bagfile_information": {"relative_file_paths": ["a_0.mcap", "a_1.mcap"]}}',
    plain.replace("  ", "\t"),
    ...[wide, wide.subarray(2), Buffer.from(wide).swap16()],
  ];
  const part = await recordBag(clouds(1));
  const bags = [...saved, plain.replace("]", ""), ""].map((text) => ({ "a_0.mcap": part, "metadata.yaml": text }));
  const folder = t.testdir({ ...bags, "note.yaml": "# rosbag2_bagfile_information:\nimage: map.pgm\n" });
  const expected = [...saved.map(() => [/not there: a_1/]), [/no list of files/], []];
  for (const [i, warnings] of expected.entries()) {
    const path = join(folder, `${i}/metadata.yaml`);
    t.match([await isBag(path), await read(path)], [true, { times: [1], warnings }], `way ${i}`);
  }
  t.equal(await isBag(join(folder, "note.yaml")), false);
});

t.test("ROS 1: a split recording is read in order, and what a crash left of it too", async (t) => {
  const [first, second] = [recordRos1Bag(clouds(1, 2)), recordRos1Bag(clouds(3, 4, 5), { isIndexed: false })];
  const folder = t.testdir({
    split: {
      "a_2020-01-01-12-00-00_9.bag": first,
      "a_2020-01-01-12-00-00_9.orig.bag": first,
      "a_2020-01-01-12-05-00_10.bag": second.subarray(0, -20),
      "a_2020-01-01-12-09-00_12.bag.active": second.subarray(0, 200),
    },
    converted: { "a.bag": first, "a.mcap": await recordBag(clouds(7)) },
    named: { "a.bag": first, "b.bag": first },
    dated: { "2020-01-01-12-00-00_0.bag": first, "2020-01-02-12-00-00_0.bag": first },
  });
  t.equal(await isBag(join(folder, "split")), true);
  const { bag, times, warnings } = await read(join(folder, "split"));
  t.strictSame([bag.format, times], ["ROS 1 bag in 2 files", [1, 2, 3, 4]]);
  t.match(warnings, [/missing between .*_10\.bag and/, /_10\.bag: It is cut short/, /active: .* passed over/]);
  t.strictSame((await read(join(folder, "converted"))).times, [7]);
  for (const name of ["named", "dated"]) await t.rejects(read(join(folder, name)), inputError(/more than one bag/));
});

t.test("ROS 1: the chunk that a crash left open is not read, nor the zeros after it", async (t) => {
  const open = ros1Record({ op: [5], compression: "none", size: Buffer.alloc(4) });
  for (const end of [bytes(open, "half a message"), Buffer.alloc(500)]) {
    const whole = recordRos1Bag(clouds(1, 2), { isIndexed: false });
    const { times, warnings } = await readBytes(t, bytes(whole, end));
    t.match([times, warnings], [[1, 2], [`messages before byte ${whole.length} of`]]);
  }
});

t.test("ROS 1: what cannot be read is named", async (t) => {
  const cases = [
    [recordRos1Bag(clouds(1)).subarray(0, 300), /cut short: it ends at byte 300, before its first whole chunk/],
    [recordRos1Bag(clouds(1), { header: { encryptor: "rosbag/AesCbcEncryptor" } }), /encrypted.*rosbag decrypt/],
    ["#ROSRECORD V1.2\n", /format 1\.2.*rosbag fix/],
    [recordRos1Bag(clouds(1), { chunk: { compression: "xz" } }), /packed with xz/],
    [
      recordRos1Bag(clouds(1), { chunk: { compression: "lz4", size: [0, 0, 0, 128] } }),
      /: its record .* limit is 1 GiB/,
    ],
  ];
  for (const [file, cause] of cases) await t.rejects(readBytes(t, file), inputError(cause));
});

t.test("ROS 1: topics that were written one after the other come by time, and TF of two types once", async (t) => {
  const motion = [0, 2, 4, 6].map((atS) => tf("/tf", atS, "/odom", "/lidar", shift(atS)));
  const definition = serialized(motion[0], true).text();
  const mixed = motion.map((message, i) => (i % 2 ? { ...message, type: "tf/tfMessage", definition } : message));
  const file = recordRos1Bag([...clouds(1, 5), cloud("rear", 3, FLAT), ...mixed]);
  const [bag, seen] = [await openBag(join(t.testdir({ file }), "file"), t.fail), []];
  for await (const { topic, decode, transforms } of bag.scans(["/points", "rear"]))
    seen.push(`${topic} ${transforms.lookup("odom", "lidar", decode().stampS).pose.translation[0]}`);
  t.strictSame(seen, ["/points 1", "rear 3", "/points 5"]);
});

t.test("a replay passes over a damaged lz4 or bz2 chunk, and reads the next", async (t) => {
  for (const [name, signature] of Object.entries({ "rosbags-lz4.bag": "\x04\x22\x4d\x18", "rosbags-bz2.bag": "BZh" })) {
    const [file, warnings, times] = [readFileSync(writtenPath(name)), [], []];
    const at = file.indexOf(signature, 0, "latin1");
    file.fill(255, at + 20, at + 60);
    const bag = await openBag(join(t.testdir({ file }), "file"), (warning) => warnings.push(warning));
    for await (const message of bag.replay("/points", 0)) times.push(Math.round(message.decode().stampS - START_S));
    t.match([times.at(-1), warnings], [2, [/damaged near byte 4\d\d\d.*passed over/]], name);
  }
});

t.test("a changed byte is caught by its chunk's checksum", async (t) => {
  const file = await recordBag(clouds(0));
  file[file.indexOf(Buffer.from(Float32Array.from(FLAT).buffer))]++;
  await t.rejects(readBytes(t, file), inputError(/recording: it is damaged .*CRC/));
});

t.test("a packed file that is cut is refused", async (t) => {
  await t.rejects(readBytes(t, readFileSync(writtenPath("rosbags.db3.zstd")).subarray(0, 900)), inputError(/unpacked/));
});

t.test("the only cloud topic is chosen, or the choices are listed", async (t) => {
  const one = [...clouds(0, 1), laser("/scan", 0, { ...BEAMS, rangesM: [1] })];
  const folder = t.testdir({ one: await recordBag(one), two: await recordBag([...one, cloud("/rear", 0, FLAT)]) });
  const [single, double] = await Promise.all(["one", "two"].map((name) => openBag(join(folder, name), t.fail)));
  t.equal(chooseTopic(single, undefined, "--topic").name, "/points");
  t.equal(chooseTopic(double, "scan", "--topic").name, "/scan");
  const choices = "--topic: /points (2 PointCloud2), /rear (1 PointCloud2), /scan (1 LaserScan).";
  for (const name of [undefined, "/front"]) t.throws(() => chooseTopic(double, name, "--topic"), inputError(choices));
});
