import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, textOf } from "../bytes/byte-source.js";
import { Cursor } from "../bytes/cursor.js";
import { warnOfExcess } from "../bytes/records.js";
import { excerpt, forEachLine } from "../text/lines.js";
import { Row } from "../text/row.js";
import { Faces } from "./faces.js";
import { firstIndices } from "./index-list.js";
import { checkTriangleCount, type Mesh, unmoved } from "./mesh.js";
import { isBinaryStl, STL_HEADER_BYTES, STL_TRIANGLE_BYTES } from "./signatures.js";
import { VertexCollector } from "./vertex-collector.js";

/** The normal comes first. */
const CORNER_OFFSETS = [12, 24, 36];

async function readBinary(source: ByteSource): Promise<Mesh> {
  const cursor = new Cursor(source);
  await cursor.need(STL_HEADER_BYTES, "its STL header");
  cursor.at = STL_HEADER_BYTES;
  const held = cursor.remaining / STL_TRIANGLE_BYTES;
  // A writer that streams cannot go back to fill in the count.
  const count = cursor.view.getUint32(STL_HEADER_BYTES - 4, true) || Math.ceil(held);
  if (count > held) {
    throw new InputError(
      `it is cut short: it ends at byte ${source.size}, after ${Math.floor(held)} of ${count} triangles.`,
    );
  }
  checkTriangleCount(count);
  const vertices = new VertexCollector();
  vertices.reserve(3 * count);
  const floatAt = (offset: number): number => cursor.view.getFloat32(cursor.at + offset, true);
  for (let triangle = 0; triangle < count; triangle++, cursor.at += STL_TRIANGLE_BYTES) {
    if (cursor.buffered < STL_TRIANGLE_BYTES) await cursor.need(STL_TRIANGLE_BYTES, "its triangles");
    for (const at of CORNER_OFFSETS) vertices.add(floatAt(at), floatAt(at + 4), floatAt(at + 8));
  }
  await warnOfExcess(cursor, vertices);
  const { format, points, warnings } = vertices.finish("STL binary", true);
  const shape = { vertices: vertices.inPlace(points), triangles: firstIndices(3 * count), points: new Uint32Array() };
  return { format, parts: unmoved(shape), warnings };
}

async function readAscii(source: ByteSource): Promise<Mesh> {
  const [row, vertices, faces] = [new Row(), new VertexCollector(), new Faces()];
  let corners: number[] = [];
  let inSolid = false;
  const endFacet = (): void => {
    if (corners.length === 1 || corners.length === 2)
      throw row.error(`a facet has only ${corners.length} of 3 vertices`);
    faces.addPolygon(corners);
    corners = [];
  };
  const lastLine = await forEachLine(source, { offset: 0, line: 1 }, (text, start, end, line) => {
    if (row.split(text, start, end, line).count === 0) return;
    const keyword = row.field(0).toLowerCase();
    if (keyword === "vertex") {
      if (row.count !== 4) throw row.error(`expected 3 coordinates, but found ${row.count - 1}`);
      corners.push(vertices.count);
      vertices.add(row.number(1), row.number(2), row.number(3));
      inSolid = true;
    } else if (/^(end(loop|facet|solid.*)?|facet|outer(loop)?|solid.*|color)$/.test(keyword)) {
      endFacet();
      inSolid = !keyword.startsWith("endsolid") && !(keyword === "end" && /^solid/i.test(row.field(1)));
    } else if (inSolid) {
      throw row.error(`${excerpt(keyword)} is not a word of STL, so the file is cut short or damaged`);
    }
  });
  if (inSolid) throw new InputError(`it is cut short: it ends at line ${lastLine}, without "endsolid".`);
  return faces.toMesh("STL ascii", vertices.inPlace());
}

export async function readStl(source: ByteSource): Promise<Mesh> {
  const head = textOf(await source.read(0, STL_HEADER_BYTES + STL_TRIANGLE_BYTES));
  return isBinaryStl(head, source.size) || head.includes("\0") ? readBinary(source) : readAscii(source);
}
