import fc from "fast-check";
import t from "tap";
import { decode, inputError, lines, POINTS, pointsOf } from "../sample-files.js";

const FLAT = POINTS.flat();
const table = (separator, row = (point) => point) => lines(POINTS.map(row), separator);
const commas = (text) => text.replaceAll(".", ",");
const quoted = (point) => point.map((value) => `"${value}"`);

t.test("every usual way to write a table gives the same points and no warning", async (t) => {
  const files = {
    "aligned spaces": table("   ", (point) => ["", ...point, ""]),
    "aligned tabs": table("\t\t"),
    "tabs and spaces": table(" ", ([x, y, z]) => [x, `${y}\t${z}`]),
    commas: table(","),
    "commas and spaces": table(", "),
    "a separator at the end": table(";", (point) => [...point, ""]),
    "decimal commas and semicolons": commas(table(";")),
    "decimal commas and tabs": commas(table("\t")),
    "decimal commas and spaces": commas(table(" ")),
    "decimal commas in quotes": `"x","y","z"\n${table(",", (point) => quoted(point).map(commas))}`,
    exponents: table(" ", (point) => point.map((value) => value.toExponential(18).toUpperCase())),
    "minus signs": table(",").replaceAll("-", "−"),
    "more columns": table(" ", (point) => [...point, 255, 0, 0]),
    "names in any order and case": `Z,Intensity,x,Y\n${table(",", ([x, y, z]) => [z, 7, x, y])}`,
    "names with units": `time (s) X (m) Y (m) Z [m]\n${table(" ", (point) => [0.5, ...point])}`,
    "names after normals": `nx,ny,nz,pos_x,pos_y,pos_z\n${table(",", (point) => [0, 0, 1, ...point])}`,
    "a surveyor's names": `Point;Northing;Easting;Elevation\n${table(";", ([x, y, z]) => ["P 1", y, x, z])}`,
    "a label with commas in quotes": `note,x,y,z\n${table(",", (point) => ['"a ""b"", 1 2 3 4 5"', ...point])}`,
    pandas: `,x,y,z\n${table(",", (point, i) => [i, ...point])}`,
    NumPy: `# id, x, y, z\n${table(" ", (point, i) => [i, ...point])}`,
    CloudCompare: `//X,Y,Z,R\n3\n${table(",", (point) => [...point, 9])}`,
    ParaView: `"i","Points:0","Points:1","Points:2"\n${table(",", (point) => [9, ...point])}`,
    "a title": `Survey of hall 2, 2024\n\nx;y;z\n${table(";")};;\n`,
    "a comment that names the axes in passing": `# the x y z of each corner\n${table(" ")}`,
    comments: `% 1 2 3\n${table(" ").replace("\n", " # first\n\n// 4 5\n#\n")}\n\n\x1a`,
    "a repeated header": `x,y,z\n${table(",").replace("\n", "\nx,y,z\n")}`,
    "short rows": `x,y,z,note\n${table(",", (point, i) => (i === 1 ? [...point, "door"] : point))}`,
    "a row of totals": `id,x,y,z\n${table(",", (point, i) => [i, ...point])}Total,5.25,10.875,-3.4375\n`,
    "a count for each scan": `1\n${table(" ").replace("\n", "\n2\n")}`,
    "no last line end": table(",").trim(),
  };
  for (const [name, text] of Object.entries(files)) {
    const { points, warnings } = await decode(text).catch((error) => ({ points: [], warnings: [error.message] }));
    t.strictSame([[...points], warnings], [FLAT, []], name);
  }
});

t.test("two columns are a planar cloud", async (t) => {
  for (const text of ["1.5 2\n3 4\n", "y,x\n2,1.5\n4,3\n", "1,5;2\n3;4\n"]) {
    t.strictSame(await pointsOf(text), [1.5, 2, 0, 3, 4, 0], text);
  }
});

t.test("missing values are dropped and counted", async (t) => {
  const cloud = await decode("x,y,z\nnan,-nan,NaN\n1,2,\n1,,3\n1,2,3\n-inf,0,0\n1.#QNAN,NA,null\n1e999,0,0\n");
  t.strictSame([[...cloud.points], cloud.dropped], [[1, 2, 3], 6]);
});

t.test("numbers are read to the last bit", async (t) => {
  const written = fc
    .tuple(fc.double({ min: -1e7, max: 1e7, noNaN: true }), fc.integer({ min: 0, max: 20 }))
    .map(([value, decimals]) => (decimals === 20 ? String(value) : value.toFixed(decimals)));
  const texts = fc.sample(written, { seed: 1, numRuns: 3000 }).concat("4877429.623", ".5", "+5.");
  const rows = Array.from({ length: texts.length / 3 }, (_, i) => texts.slice(3 * i, 3 * i + 3));
  t.strictSame(await pointsOf(lines(rows)), texts.map(Number));
});

t.test("a guess is never silent", async (t) => {
  for (const [text, warning] of [
    ["a,b,c,d\n1.5,2,3,4\n", /Line 1 names no x and y/],
    ["x,y,depth\n1,2,3\n", /No column is named z/],
    ["x (mm),y (mm),z (mm)\n1,2,3\n", /unit of mm/],
    ["1.x 2 3\n4 5 6\n", /Line 1, "1.x 2 3", was taken for a title/],
  ]) {
    t.match((await decode(text)).warnings, [warning], text);
  }
});

t.test("faults and ambiguities are named with their line", async (t) => {
  for (const [text, message] of [
    ["1 2 3\n4 5\n6 7 8\n", /line 2: expected 3 columns, but found 2/],
    ["1,2,3,4\n5,6,7", /line 2: expected 4 columns, but found 3/],
    ["1,2,3\n4,5\n6,7,8\n", /line 2: expected 3 columns, but found 2/],
    ["1 2 3\n4 5 6\n7\n", /line 3: expected 3 columns, but found 1/],
    ["1 2 3\r\n4 5.5.5 6\r\n", /line 2: "5.5.5" in column 2 is not a number/],
    ["1 2 3\n0x10 5 6\n", /line 2: "0x10" in column 1/],
    ["4000000000\n1 2 3\n", /cut short: line 1 promises 4000000000 points, but 1 follow/],
    ["1\n1 2 3\n4 5 6\n", /count is wrong: line 1 promises 1 points, but 2 follow/],
    ["1,234\t0.5\t2\n", /line 1: .*may group thousands/],
    ["x;y;z\n1.234,5;2;3\n", /line 2: "1.234,5" in column 1/],
    ["x,y,z\n1,5,2,5,3,5\n", /line 2: there are 6 columns, but "x,y,z" names 3/],
    ["1,05,2,5,3,5\n", /commas seem to mark both decimals and columns/],
    [table(",", (point, i) => [i + 1, ...point]), /first column counts the rows/],
    ["lat,lon,alt\n48.1,11.5,500\n", /latitude and longitude/],
    ["Not Found\n", /no line near its start holds a point. Line 1 is "Not Found"/],
    [`1 2 3\n${"4 ".repeat(600_000)}`, /line 2 is longer than/],
  ]) {
    await t.rejects(decode(text), inputError(message), String(message));
  }
});
