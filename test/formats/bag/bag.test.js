import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { openBag } from "../../../dist/formats/bag/bag.js";
import { chooseTopic } from "../../../dist/formats/bag/topic-choice.js";
import { NO_ROTATION } from "../../../dist/geometry/rotation.js";
import { bytes, inputError, POINTS, writtenPath } from "../sample-files.js";
import { cloud, laser, recordBag, START_S, tf } from "./record-bag.js";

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
};
for (const [name, layout] of Object.entries(LAYOUTS)) {
  t.test(`${name}: scans come with the TF of their stamp, wherever in the file that is`, async (t) => {
    const motion = Array.from({ length: 20 }, (_, i) => tf("/tf", 2 * i, "odom", "base", shift(2 * i)));
    const mounts = [
      tf("/tf_static", 2, "base", "lidar", shift(100)),
      tf("/other/tf_static", 2, "base", "lidar", shift(7)),
    ];
    const { scans } = await readBytes(t, await recordBag([...clouds(1, 31), ...motion, ...mounts], layout));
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
