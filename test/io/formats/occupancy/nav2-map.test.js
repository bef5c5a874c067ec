import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import t from "tap";
import { sourceOfBytes } from "../../../../dist/io/formats/bytes/byte-source.js";
import { pointsFromGrid } from "../../../../dist/core/map/grid.js";
import { readImage } from "../../../../dist/io/formats/occupancy/image.js";
import { decodeCloud } from "../../../../dist/io/formats/read-cloud.js";
import { IDENTITY } from "../../../../dist/core/geometry/pose.js";
import { bareRoom, floorPlan } from "../../../../dist/dev/simulation/index.js";
import { survivesMutation, unnoticedCuts } from "../mutations.js";
import { bytes, inputError, lines, pack } from "../sample-files.js";
import { nav2Files } from "./nav2-files.js";

// 89 is the lightest grey above a threshold of 0.65. The first pixel is a line feed.
const GREYS = [10, 205, 254, 90, 255, 89];
const WALLS = [12.5, 20.5, 0, 10.5, 21.5, 0];
const png = (alphaOf, colorType) =>
  PNG.sync.write(
    { width: 3, height: 2, data: Buffer.from(GREYS.flatMap((g) => [g, g, g, alphaOf(g)])) },
    { colorType },
  );
const IMAGES = {
  "map.pgm": bytes("P5\n# CREATOR: 0.05 m/pix\n3 2\n255\n", pack(Uint8Array, GREYS)),
  "crlf.pgm": bytes("P5\r\n3 2\r\n255\r\n", pack(Uint8Array, GREYS)),
  "plain é.pgm": bytes("P2 3 2 255\n", lines([GREYS])),
  "deep.pgm": bytes(
    "P5 3 2 1020\n",
    pack(
      Uint16Array,
      GREYS.map((g) => 4 * g),
      "big",
    ),
  ),
  "colour.ppm": bytes(
    "P6 3 2 255\n",
    pack(
      Uint8Array,
      GREYS.flatMap((g) => [g, g, g]),
    ),
  ),
  "grey.png": png(() => 255, 0),
  "colour.png": png(() => 255, 2),
};
const THICK = floorPlan(bareRoom(3, 2), 0.3, { outerWallM: 0.8 });
const PLANS = { ...nav2Files("thick", THICK), ...nav2Files("inverted", floorPlan(bareRoom(), 0.3), 1) };
const folder = t.testdir({
  ...PLANS,
  ...IMAGES,
  "opaque.png": png(() => 255, 6),
  "clear.png": png((g) => (g === 10 ? 0 : 255), 4),
});

function yaml(entries = {}) {
  const usual = { image: "map.pgm", resolution: 1, origin: "[10, 20, 0]", negate: 0, occupied_thresh: 0.65 };
  return lines(
    Object.entries({ ...usual, ...entries }).filter(([, value]) => value !== undefined),
    ": ",
  );
}
const read = (text) => decodeCloud(sourceOfBytes(bytes(text)), join(folder, "map.YML"));
const pointsWith = async (entries) => [...(await read(yaml(entries))).points].map((x) => Number(x.toFixed(9)) + 0);

t.test("each kind of image gives the centres of its occupied cells, bottom row first", async (t) => {
  for (const image of [...Object.keys(IMAGES), join(folder, "map.pgm")]) {
    t.strictSame(await pointsWith({ image }), WALLS, image);
  }
});

t.test("origin, yaw, negate, thresholds and modes are the map server's", async (t) => {
  const turned = { resolution: 0.5, origin: `[500000, 5000000, ${Math.PI / 2}]` };
  t.strictSame(await pointsWith(turned), [499999.75, 5000001.25, 0, 499999.25, 5000000.25, 0]);
  t.strictSame(await pointsWith({ negate: "true", occupied_thresh: 0.9 }), [11.5, 20.5, 0, 12.5, 21.5, 0]);
  t.strictSame(await pointsWith({ mode: "Raw", negate: 1 }), [10.5, 20.5, 0, 12.5, 20.5, 0]);
  t.strictSame(await pointsWith({ image: "opaque.png" }), WALLS);
  t.strictSame(await pointsWith({ image: "clear.png" }), WALLS.slice(0, 3), "clear is unknown");
  t.match((await read(yaml({ occupied_thresh: 0.1 }))).warnings, [/Most of its cells/]);
});

t.test("free and unknown cells follow the mode, negate and free_thresh", async (t) => {
  // The bottom row comes first, so the greys are 90, 255, 89, 10, 205 and 254.
  const cases = [
    [{}, "?.##?."],
    [{ free_thresh: 0.196 }, "?.##?."],
    [{ free_thresh: 0.25 }, "?.##?.", "the saver's grey stays unknown under the threshold that it writes"],
    [{ free_thresh: 0.25, image: "deep.pgm" }, "?.##?."],
    [{ free_thresh: 0.25, image: "colour.png" }, "?.##?."],
    [{ free_thresh: 0.649 }, "..##?."],
    [{ free_thresh: 0 }, "?.##??"],
    [{ mode: "scale", free_thresh: 0.196 }, "?.##?."],
    [{ mode: "scale", free_thresh: 0.25 }, "?.##..", "only a trinary map has that grey"],
    [{ mode: "scale", image: "clear.png" }, "?.#??."],
    [{ negate: 1 }, "?#?.##"],
    [{ negate: 1, free_thresh: 0.35 }, "?#..##"],
    [{ mode: "raw" }, "#?#.??"],
    [{ mode: "raw", negate: 1, free_thresh: 0.05 }, "#?#???"],
  ];
  for (const [entries, expected, why = JSON.stringify(entries)] of cases) {
    const { grid, warnings } = await read(yaml(entries));
    const signs = Array.from(grid.cells, (percent) => ({ 0: ".", 100: "#", [-1]: "?" })[percent]).join("");
    t.strictSame([signs, warnings], [expected, []], why);
  }
});

t.test("a mistyped free_thresh is named, and frees nothing more", async (t) => {
  for (const value of ["0,25", 25, -1, "[0.2]"]) {
    const { grid, warnings } = await read(yaml({ free_thresh: value }));
    t.strictSame(warnings, ["Its free_thresh is not a number from 0 to 1, so 0.196 is used."]);
    t.strictSame(grid.cells, (await read(yaml())).grid.cells);
  }
});

t.test("a plan that is mostly filled walls is told from a wrong negate or threshold", async (t) => {
  const { grid, points, warnings } = await read(PLANS["thick.yaml"]);
  t.ok(points.length / 3 > 0.5 * grid.cells.length, "most cells are occupied");
  t.strictSame([grid.cells, warnings], [THICK.cells, []]);
  t.match((await read(PLANS["inverted.yaml"])).warnings, [/Most of its cells/]);
  t.match((await read(PLANS["thick.yaml"].replace("0.65", "0.1"))).warnings, [/Most of its cells/]);
});

t.test("an image at another machine's path is found beside the YAML file, with a warning", async (t) => {
  for (const image of [
    "/no/such/home/map.pgm",
    "~/no/such/folder/map.pgm",
    "package://robot/maps/map.pgm",
    "maps/map.pgm",
    String.raw`C:\Users\me\map.pgm`,
    String.raw`"C:\Users\new\Map.PGM"`,
  ]) {
    t.strictSame(await pointsWith({ image }), WALLS, image);
    t.match((await read(yaml({ image }))).warnings, [/is not there, so map\.pgm beside it was read/]);
  }
  for (const image of [`file://${folder}/map.pgm`, String.raw`.\map.pgm`])
    t.strictSame((await read(yaml({ image }))).warnings, [], image);
  await t.rejects(read(yaml({ image: "old.pgm" })), inputError(/old\.pgm: no such file\. If map\.pgm beside it/));
});

t.test("keys in capitals, an origin without brackets or yaw, and UTF-16 are read", async (t) => {
  writeFileSync(join(folder, "地图.pgm"), IMAGES["map.pgm"]);
  for (const text of [
    yaml().replace(/^\w+/gm, (key) => key.toUpperCase()),
    yaml({ origin: "(10, 20, 0)", negate: "0.0" }),
    yaml({ origin: "[10, 20, -nan]" }),
    Buffer.from(`\ufeff${yaml({ image: "地图.pgm" })}`, "utf16le"),
  ]) {
    t.strictSame([...(await read(text)).points], WALLS);
  }
});

t.test("a bad map is refused with the cause", async (t) => {
  writeFileSync(join(folder, "huge.pgm"), "P5 90000 90000 255\n0");
  const cases = [
    [{ image: "absent.pgm" }, /absent\.pgm: no such file/],
    [{ image: "huge.pgm" }, /cannot hold 90000 x 90000/],
    [{ resolution: "0,05" }, /resolution must be .* not "0,05"/],
    [{ origin: "[1, 2]" }, /origin must be three numbers/],
    [{ negate: undefined }, /has no negate/],
    [{ occupied_thresh: 1 }, /none of the grid's 3 x 2 cells/],
  ];
  for (const [entries, cause] of cases) await t.rejects(read(yaml(entries)), inputError(cause));
});

t.test("a grid message counts cells from 65% on, and never the unknown", async (t) => {
  const grid = { width: 2, height: 2, resolutionM: 2, mapFromGrid: IDENTITY };
  for (const Cells of [Int8Array, Uint8Array]) {
    t.strictSame([...pointsFromGrid({ ...grid, cells: Cells.of(-1, 65, 100, 64) })], [3, 1, 0, 1, 3, 0]);
  }
  t.throws(() => pointsFromGrid({ ...grid, cells: [100] }), inputError(/has 1 cells/));
});

t.test("cut and mutated files give a map or an input error", async (t) => {
  await survivesMutation(t, "YAML", bytes(yaml()), read, 300);
  const samples = async (file) => {
    const image = await readImage(sourceOfBytes(file));
    if (image.samples.length !== image.width * image.height * image.channels) throw new Error("wrong length");
    return { points: [image.width, image.height, image.white] };
  };
  for (const name of ["map.pgm", "plain é.pgm", "deep.pgm", "grey.png"]) {
    const file = IMAGES[name];
    t.strictSame(await unnoticedCuts(file, samples, file.length - (name.includes("plain") ? 2 : 0)), [], name);
    await survivesMutation(t, name, file, samples, 300);
  }
});
