import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { forEachLine } from "../text/lines.js";
import { Row } from "../text/row.js";
import { Faces } from "./faces.js";
import type { Mesh } from "./mesh.js";
import { VertexCollector } from "./vertex-collector.js";

function wholeNumber(row: Row, column: number): number {
  const value = row.number(column);
  if (Number.isInteger(value) && value >= 0) return value;
  throw row.error(`expected a whole number in column ${column + 1}, so it is cut short or damaged`);
}

/** Geomview's object file format. Normals and colours after a vertex or a face are passed over. */
export async function readOff(source: ByteSource): Promise<Mesh> {
  const [row, vertices, faces] = [new Row(), new VertexCollector(), new Faces()];
  const warnings: string[] = [];
  let counts: { vertices: number; faces: number } | undefined;
  let facesRead = 0;
  const lastLine = await forEachLine(source, { offset: 0, line: 1 }, (text, start, end, line) => {
    if (row.split(text, start, end, line).count === 0) return;
    if (!counts) {
      // ModelNet's files have the counts straight after the keyword.
      const rest = text.slice(start, end).replace(/^\s*(ST)?C?N?OFF/i, "");
      if (/^\s*(binary|4?n?OFF)/i.test(rest))
        throw row.error("only text OFF in three dimensions is read. Save it as PLY");
      if (row.split(rest, 0, rest.length, line).count === 0) return;
      counts = { vertices: wholeNumber(row, 0), faces: wholeNumber(row, 1) };
    } else if (vertices.count < counts.vertices) {
      if (row.count < 3) throw row.error(`expected 3 coordinates, but found ${row.count}`);
      vertices.add(row.number(0), row.number(1), row.number(2));
    } else if (facesRead < counts.faces) {
      const length = Math.min(wholeNumber(row, 0), row.count);
      faces.addPolygon(Array.from({ length }, (_, i) => wholeNumber(row, i + 1)));
      facesRead++;
    } else {
      warnings[0] ??= `Lines from ${line} on are beyond its counts and were not read.`;
    }
  });
  if (!counts || vertices.count < counts.vertices || facesRead < counts.faces) {
    throw new InputError(
      `it is cut short: it ends at line ${lastLine}, after ${vertices.count} vertices and ${facesRead} faces.`,
    );
  }
  return faces.toMesh("OFF", vertices.inPlace(), warnings);
}
