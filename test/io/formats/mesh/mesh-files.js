import { bytes, lines, pack, plyHeader, vertexOf } from "../sample-files.js";

/** A room of 4 x 3 x 2.5 m, as quadrilaterals and as triangles. */
export const SIZE = [4, 3, 2.5];
export const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => SIZE.map((width, axis) => width * ((i >> axis) & 1)));
export const QUADS = ["0132", "4576", "0154", "2376", "0264", "1375"].map((quad) => [...quad].map(Number));
export const TRIANGLES = QUADS.flatMap(([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
]);

const counted = (faces) => faces.map((face) => [face.length, ...face]);

export const obj = (vertices, faces) =>
  lines([...vertices.map((vertex) => ["v", ...vertex]), ...faces.map((face) => ["f", ...face.map((i) => i + 1)])]);

export const off = (vertices, faces) =>
  `OFF\n${vertices.length} ${faces.length} 0\n${lines([...vertices, ...counted(faces)])}`;

export function ply(encoding, vertices, faces, element = "face") {
  const faceLines = [`element ${element} ${faces.length}`, "property list uchar int vertex_indices"];
  const header = plyHeader(encoding, vertexOf("float", vertices.length), faceLines);
  if (encoding === "ascii") return bytes(header, lines([...vertices, ...counted(faces)]));
  const lists = faces.map((face) => [Buffer.of(face.length), pack(Int32Array, face, "big")]);
  return bytes(header, pack(Float32Array, vertices.flat(), "big"), lists);
}

export function binaryStl(title, count = TRIANGLES.length) {
  const record = (triangle) => [pack(Float32Array, [0, 0, 0, ...triangle.flatMap((i) => CORNERS[i])]), "\0\0"];
  return bytes(title.padEnd(80), pack(Uint32Array, [count]), TRIANGLES.map(record));
}

const facet = (triangle) =>
  `facet normal 0 0 0\n outer loop\n${lines(triangle.map((i) => ["  vertex", ...CORNERS[i]]))} endloop\nendfacet\n`;
export const ASCII_STL = `solid room\n${TRIANGLES.map(facet).join("")}endsolid`;

/** Each corner has the index of a normal before that of its vertex. */
export const INPUTS =
  '<input semantic="NORMAL" source="#n" offset="0"/><input semantic="VERTEX" source="#v" offset="1"/>';
export const indices = (corners, tag = "p") =>
  `<${tag}>${corners
    .flat()
    .map((i) => `0 ${i}`)
    .join(" ")}</${tag}>`;
export const INSTANCE = '<instance_geometry url="#shape"/>';

export const collada = ({
  asset = "<up_axis>Z_UP</up_axis>",
  vertices = CORNERS,
  faces = `<polylist>${INPUTS}<vcount>4 4 4 4 4 4</vcount>${indices(QUADS)}</polylist>`,
  library = "",
  scene = `<node>${INSTANCE}</node>`,
} = {}) => `<?xml version="1.0"?>
<!-- <sdf> -->
<COLLADA><asset>${asset}</asset>
<library_geometries><geometry id="shape"><mesh>
<source id="s"><float_array id="a">${vertices.flat().join(" ")}</float_array>
<technique_common><accessor source="#a" count="${vertices.length}" stride="3"/></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#s"/></vertices>${faces}
</mesh></geometry></library_geometries>
<library_nodes>${library}</library_nodes>
<library_visual_scenes><visual_scene id="scene">${scene}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene></COLLADA>`;

/** The corners with y up, a spare float after each, and then the indices. */
export const gltfBuffer = (corners = TRIANGLES.flat()) =>
  bytes(
    pack(
      Float32Array,
      CORNERS.flatMap(([x, y, z]) => [x, z, -y, 99]),
    ),
    pack(Uint16Array, corners),
  );

export function gltf({ corners = TRIANGLES.flat(), mode, ...changes } = {}) {
  const buffer = gltfBuffer(corners);
  return JSON.stringify({
    asset: { version: "2.0" },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1, mode }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, type: "VEC3", count: 8 },
      { bufferView: 1, componentType: 5123, type: "SCALAR", count: corners.length },
    ],
    bufferViews: [
      { buffer: 0, byteLength: 128, byteStride: 16 },
      { buffer: 0, byteOffset: 128, byteLength: 2 * corners.length },
    ],
    buffers: [{ byteLength: buffer.length, uri: `data:application/octet-stream;base64,${buffer.toString("base64")}` }],
    ...changes,
  });
}

export function glb() {
  const chunk = (type, data) => [pack(Uint32Array, [data.length]), type, data];
  const buffer = gltfBuffer();
  const body = bytes(chunk("JSON", gltf({ buffers: [{ byteLength: buffer.length }] })), chunk("BIN\0", buffer));
  return bytes("glTF", pack(Uint32Array, [2, 12 + body.length]), body);
}
