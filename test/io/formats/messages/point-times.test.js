import t from "tap";
import { decodeLaserScan } from "../../../../dist/io/formats/messages/laser-scan.js";
import { decodePointCloud2 } from "../../../../dist/io/formats/messages/point-cloud2.js";
import { timesOfLaserScan, timesOfPointCloud2 } from "../../../../dist/io/formats/messages/point-times.js";

const STAMP_S = 1_700_000_000.25;
const DATATYPES = { Uint32: 6, Float32: 7, Float64: 8 };
const SWEEP_S = [0, 0.02, 0.04, 0.06, 0.08, 0.1];
/** The second and the fifth are no returns. */
const XS = [1, NaN, 3, 4, 0, 6];
const KEPT_S = [0, 0.04, 0.06, 0.1];

/** Two padded rows of three points. */
function cloud(name, type, values, { is_bigendian = false, axes = "Float32" } = {}) {
  const [point_step, row_step] = [33, 104];
  const view = new DataView(new ArrayBuffer(2 * row_step));
  values.forEach((value, i) => {
    const at = Math.floor(i / 3) * row_step + (i % 3) * point_step;
    view[`set${axes}`](at, XS[i], !is_bigendian);
    view[`set${type}`](at + 25, value, !is_bigendian);
  });
  const fields = [..."xyz"].map((axis, i) => ({ name: axis, offset: 8 * i, datatype: DATATYPES[axes], count: 1 }));
  fields.push({ name, offset: 25, datatype: DATATYPES[type], count: 1 });
  return { width: 3, height: 2, fields, is_bigendian, point_step, row_step, data: new Uint8Array(view.buffer) };
}

const rounded = (timesS) => timesS && [...timesS].map((timeS) => Math.round(timeS * 1e5) / 1e5 + 0);
const timesOf = (name, type, valueAt, stampS = STAMP_S, layout = {}) =>
  rounded(timesOfPointCloud2(cloud(name, type, SWEEP_S.map(valueAt), layout), stampS));

t.test("reads each driver's times, for the returns alone", async (t) => {
  const drivers = {
    Velodyne: ["time", "Float32", (s) => s],
    Ouster: ["t", "Uint32", (s) => s * 1e9],
    Hesai: ["timestamp", "Float64", (s) => STAMP_S + s],
    Livox: ["timestamp", "Float64", (s) => (STAMP_S + s) * 1e9],
    "Livox, converted": ["offset_time", "Uint32", (s) => s * 1e9],
    Autoware: ["time_stamp", "Uint32", (s) => s * 1e9],
  };
  for (const [driver, field] of Object.entries(drivers)) {
    t.strictSame(timesOf(...field), KEPT_S, driver);
    t.strictSame(timesOf(...field, STAMP_S, { is_bigendian: true, axes: "Float64" }), KEPT_S);
  }
  t.equal(decodePointCloud2(cloud("t", "Uint32", SWEEP_S)).length, 3 * KEPT_S.length);
  const beforeStamp = timesOf("time", "Float32", (s) => s - 0.1);
  t.strictSame(beforeStamp, [-0.1, -0.06, -0.04, 0], "a stamp at the sweep's end");
});

t.test("tells dates from offsets in a simulator's first second", async (t) => {
  for (const valueAt of [(s) => 0.5 + s, (s) => s]) t.strictSame(timesOf("timestamp", "Float64", valueAt, 0.5), KEPT_S);
});

t.test("gives nothing for times that cannot be a sweep", async (t) => {
  const unbelievable = {
    "another field": ["intensity", "Float32", (s) => s],
    "all equal": ["t", "Uint32", () => 0],
    "too long": ["time", "Float32", (s) => 30 * s],
    "another clock": ["timestamp", "Float64", (s) => STAMP_S + 37 + s],
    "since power-on": ["timestamp", "Float64", (s) => 900 + s],
    "a date in a float32": ["timestamp", "Float32", (s) => STAMP_S + s],
    "not a number": ["time", "Float32", (s) => s || NaN],
  };
  for (const [why, field] of Object.entries(unbelievable)) t.equal(timesOf(...field), undefined, why);
  const good = cloud("time", "Float32", SWEEP_S);
  t.equal(timesOfPointCloud2({ ...good, point_step: 27 }, STAMP_S), undefined, "a field past the point's end");
  t.equal(timesOfPointCloud2({ ...good, width: 0 }, STAMP_S), undefined, "an empty cloud");
});

t.test("times a laser's returns by their beams", async (t) => {
  const scan = { angle_min: 0, angle_increment: 0.1, range_min: 0.1, range_max: 10, ranges: [1, NaN, 3, 4, 10, 6] };
  const timesWith = (time_increment) => rounded(timesOfLaserScan({ ...scan, time_increment }));
  t.strictSame(timesWith(0.02), KEPT_S);
  t.equal(decodeLaserScan(scan).length, 3 * KEPT_S.length);
  t.strictSame(timesWith(-0.02), [0, -0.04, -0.06, -0.1]);
  for (const increment of [0, undefined, NaN, 1]) t.equal(timesWith(increment), undefined);
});
