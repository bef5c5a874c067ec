import { childOf, childrenOf, type Element } from "../../xml.js";
import { Faces } from "../faces.js";
import type { Shape } from "../mesh.js";
import { type ColladaDocument, faultAt, numbersIn, wholeAttribute } from "./document.js";

function inputOf(parent: Element, semantic: string): Element {
  const input = childrenOf(parent, "input").find((candidate) => candidate.getAttribute("semantic") === semantic);
  if (!input) throw faultAt(parent, `it has no ${semantic} input`);
  return input;
}

function positionsOf(document: ColladaDocument, vertices: Element): Float64Array {
  const source = document.follow(inputOf(vertices, "POSITION"), "source", "source");
  const accessor = childOf(childOf(source, "technique_common"), "accessor");
  if (!accessor) throw faultAt(source, "it has no accessor");
  const numbers = numbersIn(childOf(source, "float_array") ?? document.follow(accessor, "source", "float_array"));
  const [count, offset] = ["count", "offset"].map((name) => wholeAttribute(accessor, name, 0));
  const stride = wholeAttribute(accessor, "stride", 3);
  // A parameter without a name marks a value to pass over.
  const named = childrenOf(accessor, "param").flatMap((param, i) => (param.hasAttribute("name") ? [i] : []));
  const columns = named.length >= 3 ? named : [0, 1, 2];
  if (stride <= columns[2] || offset + (count - 1) * stride + columns[2] >= numbers.length) {
    throw faultAt(accessor, `its ${numbers.length} numbers do not hold ${count} positions`);
  }
  return new Float64Array(3 * count).map((_, i) => numbers[offset + Math.floor(i / 3) * stride + columns[i % 3]]);
}

/** Reads the vertex indices from a list in which each corner has an index for every input. */
function cornerReader(primitive: Element): (list: Element | undefined) => Float64Array {
  const offsets = childrenOf(primitive, "input").map((input) => wholeAttribute(input, "offset", 0));
  const stride = offsets.reduce((most, offset) => Math.max(most, offset + 1), 1);
  const own = wholeAttribute(inputOf(primitive, "VERTEX"), "offset", 0);
  return (list) => {
    const all = numbersIn(list);
    if (all.length % stride !== 0)
      throw faultAt(primitive, `its ${all.length} indices are not ${stride} for each corner`);
    return new Float64Array(all.length / stride).map((_, i) => all[i * stride + own]);
  };
}

function addPolylist(faces: Faces, primitive: Element, corners: Float64Array): void {
  let start = 0;
  for (const size of numbersIn(childOf(primitive, "vcount"))) {
    if (!Number.isInteger(size) || size < 0) throw faultAt(primitive, `a polygon cannot have ${size} corners`);
    faces.addPolygon(corners.subarray(start, (start += size)));
  }
  if (start !== corners.length)
    throw faultAt(primitive, `its vcount gives ${start} corners, but it has ${corners.length}`);
}

function addPrimitive(faces: Faces, primitive: Element): void {
  const kind = primitive.nodeName;
  if (!/^(triangles|polylist|polygons|tristrips|trifans)$/.test(kind)) return;
  const [lists, holed] = [childrenOf(primitive, "p"), childrenOf(primitive, "ph")];
  if (lists.length + holed.length === 0) return;
  const cornersIn = cornerReader(primitive);
  for (const corners of lists.map(cornersIn)) {
    if (kind === "triangles") faces.addTriangles(corners);
    else if (kind === "polylist") addPolylist(faces, primitive, corners);
    else if (kind === "polygons") faces.addPolygon(corners);
    else if (kind === "tristrips") faces.addStrip(corners);
    else faces.addFan(corners);
  }
  for (const polygon of holed) {
    const rings = [childOf(polygon, "p"), ...childrenOf(polygon, "h")].map(cornersIn);
    let end = 0;
    const holeStarts = rings.slice(0, -1).map((ring) => (end += ring.length));
    if (rings.some((ring) => ring.length < 3)) throw faultAt(polygon, "an outline has fewer than 3 corners");
    faces.addPolygon(
      rings.flatMap((ring) => [...ring]),
      holeStarts,
    );
  }
}

/** The faces of a `<mesh>`. Its lines are passed over. */
export function readShape(document: ColladaDocument, mesh: Element): Shape {
  const faces = new Faces();
  for (const primitive of childrenOf(mesh)) addPrimitive(faces, primitive);
  const vertices = childOf(mesh, "vertices");
  return faces.toShape(vertices ? positionsOf(document, vertices) : new Float64Array());
}
