import { fileURLToPath } from "node:url";
import { sourceOfBytes } from "../../../dist/io/formats/bytes/byte-source.js";
import { decodeCloud } from "../../../dist/io/formats/read-cloud.js";

/** Exact in float32, and different on every axis. */
export const POINTS = [
  [1.5, -2.25, 3],
  [-4, 5.125, -6.5],
  [7.75, 8, 0.0625],
];

export const bytes = (...parts) => Buffer.concat(parts.flat(Infinity).map((part) => Buffer.from(part)));
export const decode = (...parts) => decodeCloud(sourceOfBytes(bytes(parts)));
export const pointsOf = async (...parts) => [...(await decode(parts)).points];
export const lines = (rows, separator = " ") => rows.map((row) => `${row.join(separator)}\n`).join("");
export const inputError = (message) => ({ name: "InputError", message });

/** Values as the bytes of a typed array. */
export function pack(Type, values, order = "little") {
  return values.map((value) => {
    const one = Buffer.from(Type.of(value).buffer);
    return order === "little" ? one : one.reverse();
  });
}

export function pcdHeader(data, entries = {}) {
  const count = entries.POINTS ?? POINTS.length;
  const usual = {
    VERSION: 0.7,
    FIELDS: "x y z",
    SIZE: "4 4 4",
    TYPE: "F F F",
    COUNT: "1 1 1",
    WIDTH: count,
    HEIGHT: 1,
  };
  const all = Object.entries({ ...usual, POINTS: count, ...entries, DATA: data });
  return `# .PCD v0.7\n${lines(all.filter(([, value]) => value !== undefined))}`;
}

/** A greedy LZF packer, with the two sizes that PCD puts before the stream. */
export function compressed(...parts) {
  const raw = bytes(parts);
  const [packed, lastSeen] = [[], new Map()];
  let run = -1;
  for (let at = 0; at < raw.length;) {
    const key = at + 3 <= raw.length ? raw.readUIntLE(at, 3) : -1 - at;
    const back = at - (lastSeen.get(key) ?? -Infinity) - 1;
    lastSeen.set(key, at);
    if (back >= 8192) {
      if (run < 0 || packed[run] === 31) run = packed.push(-1) - 1;
      packed[run]++;
      packed.push(raw[at++]);
      continue;
    }
    let length = 3;
    while (length < 264 && at + length < raw.length && raw[at + length] === raw[at + length - back - 1]) length++;
    packed.push((Math.min(length - 2, 7) << 5) | (back >> 8), ...(length >= 9 ? [length - 9] : []), back & 255);
    [at, run] = [at + length, -1];
  }
  return bytes(pack(Uint32Array, [packed.length, raw.length]), [Uint8Array.from(packed)]);
}

export const plyHeader = (format, ...declarations) =>
  ["ply", `format ${format} 1.0`, "comment before end_header", ...declarations.flat(), "end_header", ""].join("\n");

export const vertexOf = (type, count = POINTS.length) => [
  `element vertex ${count}`,
  ...[..."xyz"].map((axis) => `property ${type} ${axis}`),
];

const FACES = ["element face 1", "property list uchar int vertex_indices"];
const binaryMesh = (order) =>
  bytes(
    plyHeader(`binary_${order}_endian`, vertexOf("double"), FACES),
    pack(Float64Array, POINTS.flat(), order),
    pack(Uint8Array, [3]),
    pack(Int32Array, [0, 1, 2], order),
  );

/** `POINTS` in each encoding. */
export const SAMPLE_FILES = {
  "PCD ascii": bytes(pcdHeader("ascii"), lines(POINTS)),
  "PCD binary": bytes(pcdHeader("binary"), pack(Float32Array, POINTS.flat())),
  "PCD binary_compressed": bytes(
    pcdHeader("binary_compressed"),
    compressed([0, 1, 2].map((axis) => POINTS.map((point) => pack(Float32Array, [point[axis]])))),
  ),
  "PLY ascii": bytes(plyHeader("ascii", vertexOf("float"), FACES), lines(POINTS), "3 0 1 2\n"),
  "PLY binary_little_endian": binaryMesh("little"),
  "PLY binary_big_endian": binaryMesh("big"),
  text: bytes("3\n", lines(POINTS)),
};

/** The files that other programs wrote, and the points of the clouds among them. */
export const writtenPath = (name) => fileURLToPath(new URL(`written/${name}`, import.meta.url));
export const UTM_POINTS = POINTS.flatMap(([x, y, z]) => [x + 500_000, y + 5_400_000, z]);
