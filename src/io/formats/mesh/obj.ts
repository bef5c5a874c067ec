import type { ByteSource } from "../bytes/byte-source.js";
import { CHUNK_BYTES } from "../bytes/cursor.js";
import { excerpt, forEachLine } from "../text/lines.js";
import { Row } from "../text/row.js";
import { Faces } from "./faces.js";
import type { Mesh } from "./mesh.js";
import { VertexCollector } from "./vertex-collector.js";

/** Looks, groups, lines and the parts of curves: nothing that a sensor meets. */
const PASSED_OVER = new Set(
  `vt vn vp vc l g o s mg usemtl mtllib usemap maplib lod bevel c_interp d_interp shadow_obj trace_obj
   cstype deg bmat step curv curv2 parm trim hole scrv sp end con ctech stech`.split(/\s+/),
);

/** The vertices of a face, from `v`, `v/vt`, `v//vn` or `v/vt/vn`. Negative ones count back from the latest. */
function indicesIn(row: Row, vertexCount: number): number[] {
  const indices: number[] = [];
  for (let column = 1; column < row.count; column++) {
    const field = row.field(column);
    const index = /^[+-]?\d+(\/|$)/.test(field) ? parseInt(field) : 0;
    if (index === 0 || index < -vertexCount) throw row.error(`${excerpt(field)} is not the number of a vertex`);
    indices.push(index > 0 ? index - 1 : vertexCount + index);
  }
  return indices;
}

/** Wavefront's format. Without faces it is a cloud. */
export async function readObj(source: ByteSource): Promise<Mesh> {
  const [row, vertices, faces] = [new Row(), new VertexCollector(), new Faces()];
  const warnings = new Map<string, string>();
  const warnOnce = (kind: string, sentence: string): unknown => warnings.has(kind) || warnings.set(kind, sentence);
  let [continued, hasFaces, hasTexture] = ["", false, false];

  const readStatement = (isUnended: boolean): void => {
    const keyword = row.field(0).toLowerCase();
    // Exporters leave collapsed faces of two corners, which have no area.
    if ((keyword === "v" || (keyword === "f" && isUnended)) && row.count < 4) {
      throw row.error(
        `expected 3 values after "${keyword}", but found ${row.count - 1}, so it is cut short or damaged`,
      );
    }
    hasFaces ||= keyword === "f";
    hasTexture ||= keyword === "vt";
    if (keyword === "v") vertices.add(row.number(1), row.number(2), row.number(3));
    else if (keyword === "f") faces.addPolygon(indicesIn(row, vertices.count));
    else if (keyword === "p") faces.addPoints(indicesIn(row, vertices.count));
    else if (keyword === "surf") warnOnce(keyword, "Its free-form surfaces were not read. Export them as polygons.");
    else if (!PASSED_OVER.has(keyword)) {
      warnOnce("unknown", `Lines that are not OBJ were passed over, first line ${row.line}: ${excerpt(keyword)}.`);
    }
  };

  await forEachLine(source, { offset: 0, line: 1 }, (text, start, end, line) => {
    row.split(text, start, end, line);
    // The name of a material or a group may be a Windows path that ends in a backslash.
    if (text[end - 1] === "\\" && (continued || /^[vfpl]$/i.test(row.field(0)))) {
      continued += `${text.slice(start, end - 1)} `;
      if (continued.length > CHUNK_BYTES) throw row.error(`a continued line is over the limit of ${CHUNK_BYTES} bytes`);
      return;
    }
    if (continued) row.split(continued + text.slice(start, end), 0, undefined, line);
    continued = "";
    if (row.count > 0) readStatement(end === text.length);
  });
  if (continued) throw row.error("it is cut short within a continued line");
  if (hasTexture && !hasFaces) warnOnce("cut", "It has texture coordinates but no faces, so it may be cut short.");
  return faces.toMesh("OBJ", vertices.inPlace(), [...warnings.values()]);
}
