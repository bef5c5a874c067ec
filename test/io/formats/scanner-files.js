import crc32c from "crc-32/crc32c.js";
import { bytes, lines, pack, POINTS } from "./sample-files.js";

export const NO_TRANSFORM = ["1 0 0 0", "0 1 0 0", "0 0 1 0", "0 0 0 1"];

export const ptxScan = (rows, matrix = NO_TRANSFORM) =>
  `${rows.length}\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n${matrix.join("\n")}\n${lines(rows)}`;

export const octomap = (kind, id, size, ...body) =>
  bytes(`# Octomap OcTree ${kind}\n# A comment\nid ${id}\nsize ${size}\nres 0.5\ndata\n`, body);

/** A `.bt` file of one occupied block, 2^`power` voxels wide, whose lowest corner is the origin. */
export function blockBt(power) {
  const way = [0xc000, ...Array(14 - power).fill(3), 2];
  return octomap("binary file", "OcTree", way.length + 1, pack(Uint16Array, way));
}

const uint64 = (...values) => pack(BigUint64Array, values.map(BigInt));
const withChecksums = (offset) => offset + 4 * Math.floor(offset / 1020);

/** E57 fields: their XML, and their values as a stream. */
export const floatField = (name, values, Type = Float64Array) => ({
  xml: `<${name} type="Float"${Type === Float32Array ? ' precision="single"' : ""}/>`,
  stream: bytes(pack(Type, values)),
});

export function integerField(name, values, bits, attributes, minimum = 0n) {
  const packed = values.reduceRight((sum, value) => (sum << BigInt(bits)) | (BigInt(value) - minimum), 0n);
  const length = Math.ceil((bits * values.length) / 8);
  const stream = Uint8Array.from({ length }, (_, at) => Number((packed >> BigInt(8 * at)) & 255n));
  return { xml: `<${name} ${attributes}/>`, stream };
}

export const cartesian = (points = POINTS, field = floatField) =>
  [..."XYZ"].map((letter, axis) =>
    field(
      `cartesian${letter}`,
      points.map((point) => point[axis]),
    ),
  );

function dataPacket(streams) {
  const lengths = streams.map(({ length }) => length);
  const body = bytes(pack(Uint16Array, [streams.length, ...lengths]), streams);
  const padding = Buffer.alloc(-body.length & 3);
  return bytes(pack(Uint16Array, [1, body.length + padding.length + 3]), body, padding);
}

/** An E57 file before it is cut into pages. Its packets split each stream at another byte, within a value. */
export function e57Content(...scans) {
  const sections = [];
  let at = 48;
  const children = scans.map(({ fields, count = POINTS.length, pose = "", codecs = "" }) => {
    const packets = bytes(
      dataPacket(fields.map(({ stream }, index) => stream.subarray(0, 1 + 5 * index))),
      pack(Uint16Array, [2, 3]),
      dataPacket(fields.map(({ stream }, index) => stream.subarray(1 + 5 * index))),
    );
    const points = `<points fileOffset="${withChecksums(at)}" recordCount="${count}">`;
    sections.push(uint64(1, 32 + packets.length, withChecksums(at + 32), 0), packets);
    at += 32 + packets.length;
    const prototype = `<prototype>${fields.map(({ xml }) => xml).join("")}</prototype>`;
    return `<vectorChild>${pose}${points}${prototype}<codecs>${codecs}</codecs></points></vectorChild>`;
  });
  const xml = `<?xml version="1.0"?><e57Root><data3D>${children.join("")}</data3D></e57Root>`;
  const fileBytes = 1024 * Math.ceil((at + xml.length) / 1020);
  return bytes("ASTM-E57", uint64(1, fileBytes, withChecksums(at), xml.length, 1024), sections, xml);
}

export function paged(content) {
  const file = Buffer.alloc(1024 * Math.ceil(content.length / 1020));
  for (let at = 0; at < content.length; at += 1020) {
    const page = file.subarray(withChecksums(at));
    content.copy(page, 0, at, at + 1020);
    page.writeInt32BE(crc32c.buf(page.subarray(0, 1020)), 1020);
  }
  return file;
}

export const e57 = (...scans) => paged(e57Content(...scans));
