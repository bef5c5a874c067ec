import t from "tap";
import { placeSensor } from "../../../dist/robot/frames/sensor-placement.js";
import { TransformBuffer } from "../../../dist/robot/frames/transform-buffer.js";
import { transformPoint } from "../../../dist/core/geometry/pose.js";
import { distance } from "../../../dist/core/geometry/vector.js";

function link(parent, child, stampS, translation, yawDeg = 0) {
  const half = (yawDeg * Math.PI) / 360;
  return { parent, child, stampS, translation, rotation: { x: 0, y: 0, z: Math.sin(half), w: Math.cos(half) } };
}

const takes = (t, { pose }, from, to) => t.ok(distance(transformPoint(pose, from), to) < 1e-9, `${from} to ${to}`);

function robot() {
  const buffer = new TransformBuffer();
  buffer.addStatic(link("base", "/left", 0, [0, 1, 0], 90));
  buffer.addStatic(link("/base", "front", 0, [2, 0, 0]));
  buffer.add(link("odom", "base", 102, [2, 0, 0], -170));
  buffer.add(link("odom", "base", 100, [0, 0, 0], 170));
  return buffer;
}

t.test("joins frames through their common ancestor, whatever lies above it", async (t) => {
  takes(t, robot().lookup("front", "left", 5), [1, 0, 0], [-2, 2, 0]);
  takes(t, robot().lookup("/left", "front", 5), [-2, 2, 0], [1, 0, 0]);
  takes(t, robot().lookup("nowhere", "nowhere", 5), [1, 2, 3], [1, 2, 3]);
  t.equal(robot().lookup("front", "map", 101).problem, "unconnected");
});

t.test("interpolates along the shorter arc, and never extrapolates", async (t) => {
  takes(t, robot().lookup("odom", "front", 101), [0, 0, 0], [-1, 0, 0]);
  takes(t, robot().lookup("odom", "base", 100), [0, 0, 0], [0, 0, 0]);
  takes(t, robot().lookup("odom", "base", 0), [0, 0, 0], [2, 0, 0]);
  t.match(robot().lookup("odom", "front", 102.001), { problem: "pending", reason: /"base" from 100.000 to 102.000/ });
  t.equal(robot().lookup("odom", "front", 99.999).problem, "expired");
});

t.test("forgets the old, and starts again when time jumps back", async (t) => {
  const buffer = robot();
  buffer.add(link("odom", "base", 111, [3, 0, 0]));
  t.equal(buffer.lookup("odom", "base", 101).problem, "expired");
  buffer.add(link("odom", "base", 50, [7, 0, 0]));
  takes(t, buffer.lookup("odom", "base", 0), [0, 0, 0], [7, 0, 0]);
  buffer.clear();
  t.equal(buffer.lookup("odom", "base", 0).problem, "unconnected");
  t.ok(buffer.lookup("left", "front", 1).pose, "static transforms stay");
});

t.test("holds a fast link in bounded memory", async (t) => {
  const buffer = new TransformBuffer();
  for (let i = 0; i <= 9000; i++) buffer.add(link("odom", "base", 1 + i / 1000, [i, 0, 0]));
  takes(t, buffer.lookup("odom", "base", 9.5), [0, 0, 0], [8500, 0, 0]);
  t.equal(buffer.lookup("odom", "base", 2).problem, "expired");
});

t.test("does not blend two parents, and survives a loop", async (t) => {
  const buffer = robot();
  buffer.add(link("lift", "base", 104, [9, 9, 9]));
  takes(t, buffer.lookup("odom", "base", 103), [0, 0, 0], [2, 0, 0]);
  buffer.addStatic(link("front", "lift", 0, [0, 0, 0]));
  t.equal(buffer.lookup("map", "base", 104).problem, "unconnected");
});

t.test("refuses what tf2 refuses", async (t) => {
  const good = link("a", "b", 1, [0, 0, 0]);
  const add = (change) => () => new TransformBuffer().add({ ...good, ...change });
  t.throws(add({ rotation: { x: 0, y: 0, z: 0, w: 0 } }), /unit quaternion/);
  t.throws(add({ rotation: { x: NaN, y: 0, z: 0, w: 1 } }), /unit quaternion/);
  t.throws(add({ translation: [0, Infinity, 0] }), /not finite/);
  t.throws(add({ child: "/a" }), /to itself/);
  t.throws(add({ parent: "" }), /name/);
});

t.test("placing a sensor waits for odometry, but can do without it", async (t) => {
  const buffer = robot();
  const frames = { odom: "odom", base: "base" };
  const placing = placeSensor(buffer, frames, "front", 103, 60_000);
  buffer.add(link("odom", "base", 104, [2, 0, 0]));
  t.ok((await placing).scanFromOdom);
  t.hasStrict(await placeSensor(buffer, frames, "front", 200, 10), { scanFromOdom: undefined, up: [0, 0, 1] });
  t.equal((await placeSensor(buffer, { ...frames, base: "" }, "handheld", 103)).up, undefined);
  await t.rejects(placeSensor(buffer, frames, "handheld", 103, 10), /does not join "handheld" and "base"/);
});
