import t from "tap";
import { decodePointCloud2 } from "../../../../dist/io/formats/messages/point-cloud2.js";

const SETTERS = [undefined, "Int8", "Uint8", "Int16", "Uint16", "Int32", "Uint32", "Float32", "Float64"];
const POINTS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];

/** Two rows, with the fields out of order and unaligned, in a view that starts inside its buffer. */
function cloud(points, { datatype = 7, is_bigendian = false, padding = 0 } = {}) {
  const [width, point_step, offsets] = [points.length / 6, 29, [21, 3, 12]];
  const row_step = width * point_step + padding;
  const view = new DataView(new ArrayBuffer(1 + 2 * row_step), 1);
  points.forEach((value, i) => {
    const point = Math.floor(i / 3);
    const at = Math.floor(point / width) * row_step + (point % width) * point_step + offsets[i % 3];
    view[`set${SETTERS[datatype]}`](at, value, !is_bigendian);
  });
  const fields = ["z", "y", "x"].map((name, i) => ({ name, offset: offsets[2 - i], datatype, count: 1 }));
  return { width, height: 2, fields, is_bigendian, point_step, row_step, data: new Uint8Array(view.buffer, 1) };
}

const decoded = (message) => [...decodePointCloud2(message)];

t.test("reads every datatype in both byte orders, with padded rows", async (t) => {
  for (let datatype = 1; datatype <= 8; datatype++) {
    for (const is_bigendian of [false, true]) {
      t.strictSame(decoded(cloud(POINTS, { datatype, is_bigendian, padding: 7 })), POINTS);
    }
  }
  const far = POINTS.map((value) => value + 5_000_000.001);
  t.strictSame(decoded(cloud(far, { datatype: 8 })), far, "doubles keep their precision");
});

t.test("a cloud without z is planar", async (t) => {
  const whole = cloud(POINTS);
  t.strictSame(decoded({ ...whole, fields: whole.fields.slice(1) }), [1, 2, 0, 4, 5, 0, 7, 8, 0, 10, 11, 0]);
});

t.test("ignores a row_step that is 0 or stale", async (t) => {
  for (const row_step of [0, 5, 10_000]) t.strictSame(decoded({ ...cloud(POINTS), row_step }), POINTS);
});

t.test("leaves out what is no return", async (t) => {
  t.strictSame(decoded(cloud([NaN, 1, 1, 0, 0, 0, 1, -Infinity, 1, 0, 0, 2])), [0, 0, 2]);
  t.strictSame(decoded({ ...cloud(POINTS), width: 0, fields: [] }), []);
});

t.test("names what is wrong with a malformed cloud", async (t) => {
  const good = cloud(POINTS);
  const refuses = (change, message) => t.throws(() => decoded({ ...good, ...change }), { name: "InputError", message });
  refuses({ fields: good.fields.slice(0, 2) }, /no field x.*z, y/);
  refuses({ fields: good.fields.map((field) => ({ ...field, datatype: 0 })) }, /datatype 0/);
  refuses({ point_step: 0 }, /past its point_step of 0/);
  refuses({ data: good.data.subarray(1) }, /115 bytes.*need 116/);
  refuses({ width: 2 ** 32 - 1, height: 2 ** 32 - 1 }, /116 bytes/);
});
