import { join } from "node:path";
import t from "tap";
import { sourceOfBytes } from "../../../../dist/io/formats/bytes/byte-source.js";
import { readCollada } from "../../../../dist/io/formats/mesh/collada/collada.js";
import { readGltf } from "../../../../dist/io/formats/mesh/gltf/gltf.js";
import { readObj } from "../../../../dist/io/formats/mesh/obj.js";
import { readOff } from "../../../../dist/io/formats/mesh/off.js";
import { sampleMesh } from "../../../../dist/io/formats/mesh/sample.js";
import { readStl } from "../../../../dist/io/formats/mesh/stl.js";
import { measureSurface } from "../../../../dist/io/formats/mesh/surface.js";
import { readCloud } from "../../../../dist/io/formats/read-cloud.js";
import { survivesMutation, unnoticedCuts } from "../mutations.js";
import { bytes, decode, inputError, POINTS, pointsOf } from "../sample-files.js";
import {
  ASCII_STL,
  binaryStl,
  collada,
  CORNERS,
  glb,
  gltf,
  gltfBuffer,
  indices,
  INPUTS,
  INSTANCE,
  obj,
  off,
  ply,
  QUADS,
  SIZE,
  TRIANGLES,
} from "./mesh-files.js";

const rounded = (value) => Math.round(value * 1e6) / 1e6 + 0;
const meshOf = (read, file) => read(sourceOfBytes(bytes(file)), "");
const sameBits = (a, b) => Buffer.from(a.points.slice().buffer).equals(Buffer.from(b.points.slice().buffer));

/** The area, then the lowest and the highest x, y and z. */
async function outline(read, file) {
  const { area, outermost } = measureSurface((await meshOf(read, file)).parts);
  const ends = (pick) => [0, 1, 2].map((axis) => pick(...outermost.map((vertex) => vertex[axis])));
  return [area, ...ends(Math.min), ...ends(Math.max)].map(rounded);
}

/** A rectangle that rises along y by `slope`, cut into quadrilaterals. */
function sheet(width, columns, rows, slope = 0) {
  const cell = (i, perRow) => [i % perRow, Math.floor(i / perRow)];
  const vertices = Array.from({ length: (columns + 1) * (rows + 1) }, (_, i) => {
    const [column, row] = cell(i, columns + 1);
    return [(width * column) / columns, (width * row) / rows, (slope * width * row) / rows];
  });
  const faces = Array.from({ length: columns * rows }, (_, i) => i + cell(i, columns)[1]);
  return [vertices, faces.map((i) => [i, i + 1, i + columns + 2, i + columns + 1])];
}

const ROOMS = [
  ["STL binary", readStl, binaryStl("solid room")],
  ["STL ascii", readStl, ASCII_STL],
  ["OBJ", readObj, obj(CORNERS, QUADS)],
  ["OFF", readOff, off(CORNERS, QUADS)],
  ["COLLADA", readCollada, collada()],
  ["glTF, y-up turned to z-up", readGltf, gltf()],
  ["GLB, y-up turned to z-up", readGltf, glb()],
];

t.test("a room in each format is sampled on its six faces", async (t) => {
  const plys = ["ascii", "binary_big_endian"].map((encoding) => [
    `PLY ${encoding}`,
    null,
    ply(encoding, CORNERS, QUADS),
  ]);
  for (const [name, , file] of [...ROOMS, ...plys]) {
    const { points, format, warnings } = await decode(file);
    const areas = Array(7).fill(0);
    for (let i = 0; i < points.length; i += 3) {
      const isInside = SIZE.every((width, axis) => points[i + axis] >= 0 && points[i + axis] <= width);
      const side = areas.findIndex((_, face) => points[i + (face >> 1)] === (face % 2) * SIZE[face >> 1]);
      areas[isInside && side >= 0 ? side : 6] += 0.028 ** 2;
    }
    t.strictSame(
      [format, warnings, areas.slice(0, 6).map((area) => Number(area.toFixed(1))), areas[6]],
      [`${name}, faces sampled every 0.028 m`, [], [7.5, 7.5, 10, 10, 12, 12], 0],
    );
  }
});

t.test("points are even, whether faces are large, slivers or tiny", async (t) => {
  for (const slope of [0, 0.4, 1]) {
    const counts = [];
    for (const [columns, rows] of [
      [1, 1],
      [400, 1],
      [40, 40],
    ]) {
      const mesh = await meshOf(readObj, obj(...sheet(4, columns, rows, slope)));
      const surface = measureSurface(mesh.parts);
      const { points } = sampleMesh(mesh, { ...surface, spacing: 0.125 });
      const cells = Array(16).fill(0);
      for (let i = 3 * surface.outermost.length; i < points.length; i += 3)
        cells[4 * Math.floor(points[i]) + Math.floor(points[i + 1])]++;
      counts.push(cells);
    }
    t.strictSame(counts.slice(1), [counts[0], counts[0]], `a slope of ${slope} gets the same points however it is cut`);
    t.ok(
      counts[0].every((count) => Math.abs(count / (64 * Math.hypot(1, slope)) - 1) < 0.15),
      "and each part its share",
    );
  }
  t.ok(sameBits(await decode(ASCII_STL), await decode(binaryStl("room"))), "the same faces give the same points");
});

t.test("the spacing follows the size", async (t) => {
  const spacingAt = async (factor) => {
    const scaled = CORNERS.map((corner) => corner.map((value) => value * factor));
    return measureSurface((await meshOf(readObj, obj(scaled, QUADS))).parts).spacing;
  };
  t.strictSame(await Promise.all([0.01, 3, 30, 1000].map(spacingAt)), [0.00028, 0.03, 0.19, 6.3]);
  const needle = await meshOf(readObj, "v 0 0 0\nv 3e9 0 0\nv 0 1e-9 0\nf 1 2 3\n");
  t.equal(measureSurface(needle.parts).spacing, 100, "a sliver's length counts too");
  const site = await meshOf(readObj, obj(...sheet(500, 1, 1)));
  t.match(sampleMesh(site, measureSurface(site.parts, 100)).warnings, [/250000 m² and were sampled only every 50 m/]);
});

t.test("OBJ", async (t) => {
  const ell = "v 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0 1 0 0\nvt 0 0\nvn 0 0 1\nusemtl a\\\n";
  for (const face of ["1 2 3 4 5 6", "-6/1 -5/1 -4/1 \\\n-3/1 -2/1 -1/1", "1//1 2//1 3//1 4/1/1 5/1/1 6/1/1 # floor"]) {
    t.strictSame(await outline(readObj, `${ell}f ${face}\n`), [3, 0, 0, 0, 2, 2, 0], `the concave face ${face}`);
  }
  t.strictSame(await pointsOf(obj(POINTS, [])), POINTS.flat(), "without faces it is a cloud");
  t.match((await decode(ell, "f 2 3 4 5\n")).warnings, [/2 of its 6 vertices are in no face, and were left out/]);
  t.match((await decode(ell)).warnings, [/no faces, so it may be cut short/]);
  const holed = `v nan 0 0\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 2 3 4\n`;
  t.strictSame(await outline(readObj, holed), [0.5, 0, 0, 0, 1, 1, 0], "a NaN vertex keeps its number");
  t.match((await decode(holed)).warnings, [/1 of its triangles have a corner that is not finite/]);
});

t.test("a PLY mesh gives its vertices where they show it well, or it is no place", async (t) => {
  for (const [[vertices, faces], format, warnings] of [
    [sheet(3, 40, 40), "PLY ascii", []],
    [sheet(2, 1, 1), "PLY ascii, vertices only", []],
    [sheet(150, 150, 150), "PLY ascii, vertices only", [/To sample them, save it as OBJ or STL/]],
    [[CORNERS, [...QUADS, [0, 1, 8]]], "PLY ascii", [/Only its vertices were read, because .* need 9 vertices/]],
  ]) {
    const cloud = await decode(ply("ascii", vertices, faces));
    t.ok(sameBits(cloud, { points: Float64Array.from(vertices.flat()) }));
    t.strictSame([cloud.format, cloud.warnings.length], [format, warnings.length]);
    t.match(cloud.warnings, warnings);
  }
  const { points } = await decode(ply("ascii", CORNERS, [[0, 1, 2, 3, -1, 4, 5, 6, 7]], "tristrips"));
  t.equal(Math.round((points.length / 3) * 0.028 ** 2), 24, "strips are faces too");
});

t.test("COLLADA", async (t) => {
  const square = (low, high) => [
    [low, low, 0],
    [high, low, 0],
    [high, high, 0],
    [low, high, 0],
  ];
  const only = (tag, body) => ({ faces: `<${tag}>${INPUTS}${body}</${tag}>` });
  const floor = [12, 0, 0, 0, 4, 3, 0];
  for (const [name, parts, expected] of [
    ["unit", { asset: '<unit meter="0.1"/><up_axis>Z_UP</up_axis>' }, [0.59, 0, 0, 0, 0.4, 0.3, 0.25]],
    ["y up", { asset: "<up_axis>Y_UP</up_axis>" }, [59, 0, -2.5, 0, 4, 0, 3]],
    ["x up", { asset: "<up_axis>X_UP</up_axis>" }, [59, -3, -2.5, 0, 0, 0, 4]],
    ["triangles", only("triangles", indices(TRIANGLES.slice(0, 2))), floor],
    ["strips", only("tristrips", indices([0, 1, 2, 3])), floor],
    ["fans", only("trifans", indices(QUADS[0])), floor],
    ["polygons", only("polygons", indices(QUADS[0])), floor],
    [
      "a hole",
      {
        vertices: [...square(0, 3), ...square(1, 2)],
        ...only("polygons", `<ph>${indices([0, 1, 2, 3])}${indices([4, 5, 6, 7], "h")}</ph>`),
      },
      [8, 0, 0, 0, 3, 3, 0],
    ],
    [
      "nested transforms and instances",
      {
        library: `<node id="part"><rotate>0 0 1 90</rotate><scale>2 1 1</scale>${INSTANCE}</node>`,
        scene: `<node><translate>0 0 -1</translate><instance_node url="#part"/>
          <node><matrix>1 0 0 10 0 1 0 0 0 0 1 0 0 0 0 1</matrix><instance_node url="#part"/></node></node>`,
      },
      [206, -3, 0, -1, 10, 8, 1.5],
    ],
  ]) {
    t.strictSame(await outline(readCollada, collada(parts)), expected, name);
  }
  t.match(await meshOf(readCollada, collada({ asset: '<unit meter="0.01"/>' })), {
    format: "COLLADA, units of 0.01 m converted, y-up turned to z-up",
    warnings: [/no up_axis/],
  });
});

t.test("glTF", async (t) => {
  const nodes = [
    { translation: [0, -1, 0], children: [1, 2] },
    { mesh: 0, rotation: [0, Math.SQRT1_2, 0, Math.SQRT1_2], scale: [2, 1, 1] },
    { mesh: 0, matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 10, 0, 0, 1] },
  ];
  const atEachCorner = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 0 } } };
  for (const [name, parts, expected] of [
    ["nested transforms", { nodes }, [162, -3, 0, -1, 14, 8, 1.5]],
    ["instances", { nodes: [{ mesh: 0, extensions: atEachCorner }] }, [472, 0, 0, 0, 8, 6, 5]],
    ["a strip", { mode: 5, corners: [0, 1, 2, 3] }, [12, 0, 0, 0, 4, 3, 0]],
    ["a fan", { mode: 6, corners: QUADS[2] }, [10, 0, 0, 0, 4, 0, 2.5]],
  ]) {
    t.strictSame(await outline(readGltf, gltf(parts)), expected, name);
  }
  t.strictSame(await pointsOf(gltf({ mode: 0, corners: [7] })), SIZE, "points are points");

  const naming = (uri) => gltf({ buffers: [{ uri, byteLength: 200 }] });
  const files = { "a.gltf": naming("the%20room.bin"), "the room.bin": gltfBuffer(), "b.gltf": naming("absent.bin") };
  const folder = t.testdir({ ...files, "c.gltf": naming("cut.bin"), "cut.bin": gltfBuffer().subarray(1) });
  t.ok(sameBits(await readCloud(join(folder, "a.gltf")), await decode(glb())), "a buffer beside the file");
  await t.rejects(readCloud(join(folder, "b.gltf")), inputError(/absent.bin: no such file/));
  await t.rejects(readCloud(join(folder, "c.gltf")), inputError(/cut short: it has 199 of 200 bytes/));
  await t.rejects(decode(naming("http://localhost/room.bin")), inputError(/Put them beside it/));
});

t.test("faults, limits and other models are named", async (t) => {
  const doubling = Array.from({ length: 21 }, (_, i) => ({ children: i < 20 ? [i + 1, i + 1] : [] }));
  const chain = Array.from({ length: 300 }, (_, i) => ({ children: [i + 1] }));
  for (const [file, message] of [
    [binaryStl("solid", 4e9), /ends at byte 684, after 12 of 4000000000 triangles/],
    [ASCII_STL.replace("endsolid", ""), /ends at line 85, without "endsolid"/],
    [obj(CORNERS, [[0, 1, 8]]), /faces need 9 vertices, but it has 8/],
    [`${obj(CORNERS, [])}f 1 2`, /line 9: expected 3 values after "f"/],
    [obj(CORNERS, [Array(10_001).fill(0)]), /10001 corners, over the limit of 10000/],
    [collada({ scene: '<node id="n"><instance_node url="#n"/></node>' }), /contains itself/],
    [collada({ scene: '<node><instance_node url="a.dae#n"/></node>' }), /line 10.*in another file/],
    [collada({ scene: '<node><instance_controller url="#n"/></node>' }), /without faces or points. Its skinned/],
    [gltf({ nodes: doubling }), /limit of 1000000 parts/],
    [gltf({ nodes: chain }), /deeper than the limit of 200/],
    [gltf({ extensionsRequired: ["KHR_draco_mesh_compression"] }), /compressed with Draco/],
    [gltf({ extensionsRequired: ["EXT_meshopt_compression"] }), /compressed with meshopt/],
    ['<?xml version="1.0"?>\n<!-- a world -->\n<sdf version="1.6"><world/></sdf>', /a Gazebo world .* Give the mesh/],
    ['<robot name="hall"/>', /a URDF model/],
    ["ISO-10303-21;\nHEADER;", /a STEP or IFC model/],
  ]) {
    await t.rejects(decode(file), inputError(message), String(message));
  }
});

t.test("a cut file is refused, and a mutated one gives finite points or an input error", async (t) => {
  for (const [name, read, file] of ROOMS) {
    const coarsely = async (content) => {
      const mesh = await meshOf(read, content);
      return sampleMesh(mesh, measureSurface(mesh.parts, 50));
    };
    // OBJ has no counts and no last word.
    if (name !== "OBJ") t.strictSame(await unnoticedCuts(bytes(file), coarsely, file.length - 1), [], name);
    await survivesMutation(t, name, bytes(file), coarsely, 300);
  }
});
