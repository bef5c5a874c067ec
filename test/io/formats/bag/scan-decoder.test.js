import { join } from "node:path";
import { PNG } from "pngjs";
import t from "tap";
import { loadDepthUnpacker } from "../../../../dist/io/formats/messages/compressed-depth.js";
import { openBag } from "../../../../dist/io/formats/bag/bag.js";
import { chooseTopic, topicSuiting } from "../../../../dist/io/formats/bag/topic-choice.js";
import { cloudFromRos1Livox } from "../../../../dist/io/formats/messages/livox.js";
import { decodePointCloud2 } from "../../../../dist/io/formats/messages/point-cloud2.js";
import { survivesMutation, unnoticedCuts } from "../mutations.js";
import { bytes, inputError, pack, POINTS } from "../sample-files.js";
import { cloud, header, laser, recordBag, serialized } from "./record-bag.js";
import { recordRos1Bag } from "./record-ros1-bag.js";

const FLAT = POINTS.flat();
const LISTED = POINTS.map(([x, y, z], i) => ({ x, y, z, offset_time: 5e7 * i }));
const section = (name, fields) => `\n${"=".repeat(80)}\nMSG: ${name}\n${fields}`;
const headerSection = (isRos1) =>
  section("std_msgs/Header", `${isRos1 ? "uint32 seq\n" : ""}time stamp\nstring frame_id`);
const XYZ = "float32 x\nfloat32 y\nfloat32 z";

function message(topic, type, fields, { atS = 0, frame = "optical", definition } = {}) {
  return { topic, atS, type, definition, fields: { header: header(atS, frame), ...fields } };
}

function livox(isRos1, driver = "livox_ros_driver2", extra = "") {
  const definition =
    `std_msgs/Header header # ROS\nuint64 timebase\nuint32 point_num\nuint8 lidar_id\nuint8[3] rsvd\n${driver}/CustomPoint[] points` +
    headerSection(isRos1) +
    section(`${driver}/CustomPoint`, `${extra}uint32 offset_time\n${XYZ}\nuint8 reflectivity\nuint8 tag\nuint8 line`);
  return message(
    `/${driver}`,
    `${driver}/CustomMsg`,
    { points: LISTED, timebase: 0n, rsvd: [0, 0, 0] },
    { definition },
  );
}

function oldCloud(isRos1) {
  const definition =
    "std_msgs/Header header\ngeometry_msgs/Point32[] points\nsensor_msgs/ChannelFloat32[] channels" +
    headerSection(isRos1) +
    section("geometry_msgs/Point32", XYZ) +
    section("sensor_msgs/ChannelFloat32", "string name\nfloat32[] values");
  return message("/old", "sensor_msgs/PointCloud", { points: LISTED, channels: [] }, { definition });
}

const DEPTHS_MM = [2000, 0, 2000, 4000];
const SEEN = [-0.5, -0.5, 2, -0.5, 0.5, 2, 1, 1, 4];
function image(topic, encoding = "16UC1", about = {}) {
  const metres = DEPTHS_MM.map((depth) => depth / 1000);
  const data = bytes(encoding === "32FC1" ? pack(Float32Array, metres) : pack(Uint16Array, DEPTHS_MM));
  return message(topic, "sensor_msgs/Image", { width: 2, height: 2, encoding, step: data.length / 2, data }, about);
}

function packed(topic, format, greys, prefix = "") {
  const layout = { bitDepth: 16, colorType: 0, inputColorType: 0, inputHasAlpha: false };
  const png = PNG.sync.write({ width: 2, height: 2, data: Buffer.from(Uint16Array.from(greys).buffer) }, layout);
  return message(topic, "sensor_msgs/CompressedImage", { format, data: bytes(prefix, png) });
}
const INVERSE = packed(
  "/depth/metres/compressedDepth",
  "32FC1; compressedDepth png",
  [4050, 0, 4050, 1525],
  bytes(pack(Float32Array, [0, 10100, -1000])),
);

function info(topic, { focal = 2, size = 2, ...about } = {}) {
  const k = [focal, 0, 0.5, 0, focal, 0.5, 0, 0, 1];
  const lens = { distortion_model: "", D: [], R: Array(9).fill(0), P: Array(12).fill(0), roi: {} };
  return message(topic, "sensor_msgs/CameraInfo", { ...lens, width: size, height: size, k, K: k }, about);
}

async function open(t, file) {
  const [scans, warnings] = [{}, []];
  const bag = await openBag(join(t.testdir({ file }), "file"), (warning) => warnings.push(warning));
  const times = {};
  for await (const { topic, decode } of bag.scans(bag.scanTopics.map(({ name }) => name))) {
    const { points, pointTimesS } = decode();
    (scans[topic] ??= []).push(...Array.from(points, (metres) => Number(metres.toFixed(5)) + 0));
    if (pointTimesS()) times[topic] = Array.from(pointTimesS(), (seconds) => Number(seconds.toFixed(5)));
  }
  return { bag, scans, times, warnings };
}

const RECORDERS = {
  "ROS 1": [true, recordRos1Bag],
  "ROS 2": [false, recordBag],
  "ROS 2 without definitions": [false, (messages) => recordBag(messages, { define: () => "" })],
};
for (const [name, [isRos1, record]] of Object.entries(RECORDERS)) {
  t.test(`${name}: every type of scan is read, and no other image`, async (t) => {
    const ranges = [[1, 2], [], [3]].map((echoes) => ({ echoes }));
    const flat = cloud("/flat", 0, FLAT);
    flat.fields.fields.pop();
    const messages = [
      ...["livox_ros_driver", "livox_ros_driver2", "livox_interfaces"].map((driver) => livox(isRos1, driver)),
      oldCloud(isRos1),
      flat,
      message("/echoes", "sensor_msgs/MultiEchoLaserScan", {
        ranges,
        intensities: [],
        angle_min: 0,
        range_min: 0,
        angle_increment: Math.PI / 2,
        range_max: 9,
      }),
      image("/depth/image"),
      image("/aligned_depth_to_infra1/image", "mono16"),
      image("/metres", "32FC1"),
      packed("/depth/image/compressedDepth", "16UC1; compressedDepth", DEPTHS_MM, Buffer.alloc(12)),
      packed("/depth/image/compressed", "16UC1; png compressed mono16", DEPTHS_MM),
      INVERSE,
      ...[image("/depth_camera/ir/image"), image("/depth/confidence", "32FC1")],
      ...[image("/left/image", "mono16"), image("/colour/image", "rgb8")],
      info("/depth/camera_info", { atS: 5 }),
    ];
    const { scans, times, warnings } = await open(t, await record(messages));
    const topics = messages.map(({ topic }) => topic);
    const each = (names, value) => Object.fromEntries(names.map((topic) => [topic, value]));
    t.strictSame(scans, {
      ...each(topics.slice(0, 4), FLAT),
      "/flat": FLAT.map((metres, i) => (i % 3 === 2 ? 0 : metres)),
      "/echoes": [1, 0, 0, -3, 0, 0],
      ...each(topics.slice(6, 12), SEEN),
    });
    t.strictSame(times, each(topics.slice(0, 3), [0, 0.05, 0.1]));
    t.match([warnings.length, ...warnings], [1, /flat has no field z/]);
  });
}

t.test("a Livox message that a fork has changed is read by its definition, and refused without one", async (t) => {
  const { scans, times } = await open(t, recordRos1Bag([livox(true, "livox_fork", "float64 range\n")]));
  t.strictSame([scans, times], [{ "/livox_fork": FLAT }, { "/livox_fork": [0, 0.05, 0.1] }]);
  const bare = await recordBag([livox(false, "livox_fork", "float64 range\n")], { define: () => "" });
  await t.rejects(open(t, bare), inputError(/longer than the usual/));
});

t.test("a depth image gets the CameraInfo of its frame and its time, and a guess is told of", async (t) => {
  const read = (...messages) => open(t, recordRos1Bag(messages));
  const colour = info("/camera/camera_info", { frame: "colour", focal: 9 });
  const later = [image("/camera/depth", "16UC1", { atS: 1 }), info("/intrinsics", { atS: 1.001, focal: 1 })];
  const own = await read(image("/camera/depth"), colour, info("/intrinsics"), ...later);
  t.strictSame([own.scans["/camera/depth"], own.warnings], [[...SEEN, -1, -1, 2, -1, 1, 2, 2, 2, 4], []]);
  t.match((await read(image("/depth/image"), colour)).warnings, [/read with \/camera\/camera_info, .* another frame/]);
  t.match((await read(image("/image"), info("/camera_info"))).warnings, [/image is read as depth/]);
});

t.test("clouds and laser scans are chosen before other types", async (t) => {
  const depth = [image("/depth/image"), image("/depth/image"), info("/depth/camera_info")];
  const beams = laser("/scan", 0, { angleMinRad: 0, angleIncrementRad: 1, rangesM: [1] });
  const cases = { "/points": [cloud("/points", 0, FLAT)], "/scan": [beams], "/livox_ros_driver2": [] };
  for (const [expected, messages] of Object.entries(cases)) {
    const { bag } = await open(t, recordRos1Bag([...depth, livox(true), ...messages]));
    const chosen = [chooseTopic(bag, undefined, "--topic"), topicSuiting(bag, true), topicSuiting(bag, false)];
    t.strictSame(new Set(chosen.map(({ name }) => name)), new Set([expected]));
  }
});

t.test("a bag without scans lists its topics, and says what to record", async (t) => {
  const raw = (type) => message("/raw", type, { data: [] }, { definition: "uint8[] data" });
  const cases = [
    [[], /holds no messages/],
    [
      [raw("sensor_msgs/Imu"), image("/colour", "rgb8")],
      /read\. Its topics are: \/colour \(1 sensor_msgs\/Image\), \/raw/,
    ],
    [[raw("velodyne_msgs/VelodyneScan")], /\/raw holds .* raw packets.*velodyne_pointcloud/],
    [[raw("ouster_ros/PacketMsg")], /raw packets.*ouster_ros, with/],
    [[raw("point_cloud_interfaces/CompressedPointCloud2")], /republish node of point_cloud_transport/],
    [
      [image("/depth"), info("/rgb/info", { frame: "rgb", size: 3 })],
      /\/depth is a depth image without its CameraInfo/,
    ],
    [[image("/depth", "mono8")], /is mono8, and depth is 16UC1/],
    [[packed("/depth", "16UC1; compressedDepth rvl", DEPTHS_MM)], /not packed as PNG/],
  ];
  for (const [messages, cause] of cases) {
    const { bag } = await open(t, recordRos1Bag(messages));
    t.throws(() => chooseTopic(bag, undefined, "--topic"), inputError(cause));
  }
});

t.test("a cut or mutated Livox message or packed image gives points or an input error", async (t) => {
  const unpack = await loadDepthUnpacker();
  const readers = {
    Livox: [serialized(livox(true), true).data, (data) => decodePointCloud2(cloudFromRos1Livox(data))],
    PNG: [INVERSE.fields.data, (data) => [unpack({ ...INVERSE.fields, data }).width, 0, 0]],
  };
  for (const [name, [whole, pointsOf]] of Object.entries(readers)) {
    // A message without returns is no error.
    const read = async (data) => ({ points: [...pointsOf(data), 1, 1, 1] });
    t.strictSame(await unnoticedCuts(whole, read), [], name);
    await survivesMutation(t, name, Buffer.from(whole), read, 200);
  }
});
