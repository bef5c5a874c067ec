import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { Cursor } from "../bytes/cursor.js";
import { checkPromise } from "../bytes/records.js";
import { SCALARS } from "../bytes/scalar.js";
import type { Cloud, CloudFormat } from "../cloud.js";
import { VertexCollector } from "../mesh/vertex-collector.js";
import { PointCollector } from "../point-collector.js";
import { forEachLine } from "../text/lines.js";
import { Row } from "../text/row.js";
import { readBinaryBody } from "./binary-body.js";
import { type FaceVisitor, hasAxis, hasFaces, type PlyElement, type PlyHeader, readPlyHeader } from "./header.js";

/** Checks a line against its element, puts any coordinates that it holds in `point`, and hands over any face. */
function readRecord(row: Row, element: PlyElement, point: number[], isVertex: boolean, visitFace: FaceVisitor): void {
  const { name, properties } = element;
  let column = 0;
  for (const { length, axis, isCorners } of properties) {
    if (axis >= 0) point[axis] = row.number(column);
    const items = length && column < row.count ? row.number(column) : 0;
    if (!Number.isInteger(items) || items < 0) throw row.error(`a list cannot have a length of ${items}`);
    if (isCorners && column + items < row.count) {
      const corners: number[] = [];
      for (let i = 1; i <= items; i++) corners.push(row.tryNumber(column + i) ?? NaN);
      visitFace(element, corners);
    }
    column += 1 + items;
  }
  // Exporters add undeclared colours to faces, which does the points no harm.
  if (isVertex ? column !== row.count : column > row.count) {
    throw row.error(`expected ${column} values for a ${name}, but found ${row.count}`);
  }
}

async function readAsciiBody(
  source: ByteSource,
  header: PlyHeader,
  points: PointCollector,
  visitFace: FaceVisitor,
): Promise<void> {
  const { elements, vertex, body } = header;
  checkPromise(vertex.count, vertex.count * 2 * vertex.properties.length - 1, body.offset, source.size - body.offset);
  points.reserve(vertex.count);
  const row = new Row();
  const point = [0, 0, 0];
  let [current, done, firstExcessLine] = [0, 0, 0];
  const lastLine = await forEachLine(source, body, (text, start, end, line) => {
    if (row.split(text, start, end, line).count === 0) return;
    if (current === elements.length) {
      firstExcessLine ||= line;
      return;
    }
    const element = elements[current];
    readRecord(row, element, point, element === vertex, visitFace);
    if (element === vertex) points.add(point[0], point[1], point[2]);
    if (++done === element.count) [current, done] = [current + 1, 0];
  });
  if (current < elements.length) {
    const { name, count } = elements[current];
    throw new InputError(`it is cut short: it ends at line ${lastLine}, after ${done} of ${count} ${name} records.`);
  }
  if (firstExcessLine)
    points.warn(`Lines from ${firstExcessLine} on are not described by the header and were not read.`);
}

async function read(source: ByteSource): Promise<Cloud> {
  const header = await readPlyHeader(source);
  const { encoding, vertex, body } = header;
  const mesh = hasFaces(header)
    ? { vertices: new VertexCollector(), faces: new (await import("./faces.js")).PlyFaces() }
    : undefined;
  const points = mesh?.vertices ?? new PointCollector();
  const visitFace: FaceVisitor = (element, corners) => mesh?.faces.add(element, corners);
  if (!hasAxis(vertex, 2)) points.warn("Its vertices have no z, so it was read as planar.");
  if (encoding === "ascii") await readAsciiBody(source, header, points, visitFace);
  else await readBinaryBody(new Cursor(source, body.offset), header, points, visitFace);
  const isFloat32 = vertex.properties.some(({ axis, scalar }) => axis >= 0 && scalar === SCALARS.F4);
  const cloud = points.finish(`PLY ${encoding}`, isFloat32);
  return mesh ? mesh.faces.finish(cloud, mesh.vertices.inPlace(cloud.points)) : cloud;
}

/** The Stanford polygon format. Its vertices are the cloud, unless its faces are large enough to be sampled. */
export const PLY: CloudFormat = { recognises: (head) => /^\s*ply[ \t]*([\r\n]|$)/i.test(head), read };
