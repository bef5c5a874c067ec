import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import t from "tap";
import { survivesMutation, unnoticedCuts } from "./mutations.js";
import { bytes, decode, inputError, pack, POINTS, UTM_POINTS, writtenPath } from "./sample-files.js";

function npy(type, shape, body, { isFortran = false, version = 1 } = {}) {
  const descr = type.startsWith("[") ? type : `'${type}'`;
  const text = `{'descr': ${descr}, 'fortran_order': ${isFortran ? "True" : "False"}, 'shape': (${shape},), }  \n`;
  const length = pack(version === 1 ? Uint16Array : Uint32Array, [Buffer.byteLength(text)]);
  return bytes(Buffer.from("\x93NUMPY", "latin1"), Uint8Array.of(version, 0), length, text, body);
}

/** A zip archive whose members are stored as they are. */
function npz(arrays) {
  const [members, directory] = [[], []];
  for (const [key, file] of Object.entries(arrays)) {
    const name = `${key}.npy`;
    const about = pack(Uint32Array, [0, 0, crc32(file), file.length, file.length, name.length]);
    const place = pack(Uint32Array, [bytes(members).length]);
    directory.push("PK\x01\x02\x14\0\x14\0", about, Buffer.alloc(10), place, name);
    members.push("PK\x03\x04\x14\0", about, name, file);
  }
  const count = Object.keys(arrays).length;
  const sizes = pack(Uint32Array, [bytes(directory).length, bytes(members).length]);
  return bytes(members, directory, "PK\x05\x06", pack(Uint16Array, [0, 0, count, count]), sizes, "\0\0");
}

const TWELVE = Array(4).fill(POINTS).flat();
const FLAT = TWELVE.flat();
const BY_AXIS = [0, 1, 2].flatMap((axis) => TWELVE.map((point) => point[axis]));
const doubles = (shape, values, options) => npy("<f8", shape, pack(Float64Array, values), options);
const PLAIN = doubles([3, 3], POINTS.flat());
const STRUCTURED = npy(
  "[('名', '<U2'), ('z', '>f8'), ('', '|V1'), ('rgb', '|u1', (3,)), (('East', 'X'), '<f4'), ('y', '<f4')]",
  [3],
  POINTS.map(([x, y, z]) => [Buffer.alloc(8), pack(Float64Array, [z], "big"), "-rgb", pack(Float32Array, [x, y])]),
  { version: 3 },
);
const COMPRESSED = readFileSync(writtenPath("numpy.npz"));

async function gives(t, file, expected, name) {
  const { points, warnings } = await decode(file);
  t.strictSame([[...points], warnings], [expected, []], name);
}

t.test("the coordinates may run along the first or the last dimension, in either order", async (t) => {
  for (const shape of [
    [12, 3],
    [1, 12, 3],
    [12, 1, 3],
    [2, 6, 3],
  ]) {
    await gives(t, doubles(shape, FLAT), FLAT, `${shape}`);
    await gives(t, doubles(shape, BY_AXIS, { isFortran: true }), FLAT, `${shape} Fortran`);
  }
  await gives(t, doubles([3, 12], BY_AXIS, { version: 2 }), FLAT, "3 x N");
  await gives(t, doubles([3, 12], FLAT, { isFortran: true }), FLAT, "3 x N Fortran");
  await gives(t, doubles([4, 12], [...BY_AXIS, ...Array(12).fill(1)]), FLAT, "4 x N");
  await gives(
    t,
    doubles(
      [12, 5],
      TWELVE.flatMap((point) => [...point, NaN, 1]),
    ),
    FLAT,
    "N x 5",
  );
  await gives(t, doubles([3, 2], [1, 2, 3, 4, 5, 6]), [1, 2, 0, 3, 4, 0, 5, 6, 0], "N x 2");
  await gives(t, doubles([1, 3], [1, 2, 3]), [1, 2, 3], "one point");
});

t.test("values may be of any real type, or fields", async (t) => {
  const types = { f4: Float32Array, f8: Float64Array, i2: Int16Array, i4: Int32Array };
  for (const [code, Type] of Object.entries(types)) {
    await gives(t, npy(`<${code}`, [1, 3], pack(Type, [1, -2, 300])), [1, -2, 300], code);
    await gives(t, npy(`>${code}`, [1, 3], pack(Type, [1, -2, 300], "big")), [1, -2, 300], code);
  }
  const halves = pack(Uint16Array, [0x3e00, 0xc080, 1, 0x7c00, 0, 0]);
  await gives(t, npy("<f2", [2, 3], halves), [1.5, -2.25, 2 ** -24], "float16");
  await gives(t, STRUCTURED, POINTS.flat(), "fields");
  for (const type of ["[('xyz', '<f8', (3,))]", "[('position', [('x', '<f8'), ('y', '<f8'), ('z', '<f8')])]"]) {
    await gives(t, npy(type, [12], pack(Float64Array, FLAT)), FLAT, type);
  }
});

t.test("a doubtful array gives a warning", async (t) => {
  const cases = [
    [doubles([3, 4], FLAT.slice(0, 12)), /read as 3 points of 4 values/],
    [doubles([3, 6], FLAT.slice(0, 18)), /read as 6 points of 3 values/],
    [
      doubles(
        [12, 4],
        TWELVE.flatMap((point, index) => [index, ...point]),
      ),
      /like a time or an index/,
    ],
    [npy("<f2", [1, 3], pack(Uint16Array, [0x5800, 0, 0])), /float16/],
    [npy("<f4", [1, 3], pack(Float32Array, [5e5, 54e5, 0])), /float32/],
    [bytes(PLAIN, PLAIN), /were not read/],
    [npz({ scan: PLAIN, colors: PLAIN }), /Read "scan" \(3 x 3\) as the cloud, not "colors"/],
  ];
  for (const [file, doubt] of cases) t.match((await decode(file)).warnings, [doubt]);
});

t.test("an array that is no cloud is refused with the cause", async (t) => {
  const cases = [
    [npy("|O", [1], "pickle"), /pickled Python objects/],
    [npy("[('x', '<f4'), ('y', '<f4'), ('more', '|O')]", [1], "pickle"), /pickled Python objects/],
    [npy("<c16", [1, 3], ""), /type "<c16"/],
    [npy("[('a', '<f4'), ('b', '<f4')]", [1], ""), /name no x and y/],
    [npy("|u1", [480, 640, 3], ""), /an image/],
    [doubles([480, 640], []), /depth, range or grid image/],
    [doubles([36], FLAT), /36 values, which is no list of points/],
    [doubles([4e8, 3], FLAT), /400000000 points need at least/],
    [npz({ a: PLAIN, b: PLAIN }), /several arrays could be the cloud: "a" \(3 x 3\), "b"/],
    [npz({ x: doubles([1], [1]), y: doubles([1], [1]) }), /no array is a cloud/],
    [npz({ points: PLAIN }).fill(1, 150, 151), /checksum/],
  ];
  for (const [file, cause] of cases) await t.rejects(decode(file), inputError(cause));
});

t.test("an archive gives its one cloud", async (t) => {
  await gives(t, COMPRESSED, UTM_POINTS, "written by NumPy");
  await gives(t, npz({ arr_0: PLAIN }), POINTS.flat(), "alone");
  await gives(t, npz({ meta: npy("|O", [1], "pickle"), flow: PLAIN, xyz: doubles([12, 3], FLAT) }), FLAT, "by name");
});

t.test("cut and mutated files give input errors or finite points", async (t) => {
  for (const [name, file] of Object.entries({ PLAIN, STRUCTURED, COMPRESSED })) {
    t.strictSame(await unnoticedCuts(file, decode), [], name);
    await survivesMutation(t, name, file, decode, 300);
  }
});
