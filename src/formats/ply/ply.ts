import { InputError } from "../../errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { Cursor } from "../bytes/cursor.js";
import { checkPromise } from "../bytes/records.js";
import { SCALARS } from "../bytes/scalar.js";
import type { Cloud, CloudFormat } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { forEachLine } from "../text/lines.js";
import { Row } from "../text/row.js";
import { readBinaryBody } from "./binary-body.js";
import { hasAxis, type PlyElement, type PlyHeader, readPlyHeader } from "./header.js";

/** Checks a line against its element, and puts any coordinates that it holds in `point`. */
function readRecord(row: Row, { name, properties }: PlyElement, point: number[], isVertex: boolean): void {
  let column = 0;
  for (const { length, axis } of properties) {
    if (axis >= 0) point[axis] = row.number(column);
    const items = length && column < row.count ? row.number(column) : 0;
    if (!Number.isInteger(items) || items < 0) throw row.error(`a list cannot have a length of ${items}`);
    column += 1 + items;
  }
  // Exporters add undeclared colours to faces, which does the points no harm.
  if (isVertex ? column !== row.count : column > row.count) {
    throw row.error(`expected ${column} values for a ${name}, but found ${row.count}`);
  }
}

async function readAsciiBody(source: ByteSource, header: PlyHeader, points: PointCollector): Promise<void> {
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
    readRecord(row, element, point, element === vertex);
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
  const points = new PointCollector();
  if (!hasAxis(vertex, 2)) points.warn("Its vertices have no z, so it was read as planar.");
  if (encoding === "ascii") await readAsciiBody(source, header, points);
  else await readBinaryBody(new Cursor(source, body.offset), header, points);
  const isFloat32 = vertex.properties.some(({ axis, scalar }) => axis >= 0 && scalar === SCALARS.F4);
  return points.finish(`PLY ${encoding}`, isFloat32);
}

/** The Stanford polygon format. Its vertices are the cloud; other elements are only checked to be whole. */
export const PLY: CloudFormat = { recognises: (head) => /^\s*ply[ \t]*([\r\n]|$)/i.test(head), read };
