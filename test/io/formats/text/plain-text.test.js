import fc from "fast-check";
import t from "tap";
import { survivesMutation } from "../mutations.js";
import { bytes, decode, inputError, lines, POINTS, pointsOf } from "../sample-files.js";

const FLAT = POINTS.flat();
const table = (separator, row = (point) => point) => lines(POINTS.map(row), separator);
const commas = (text) => text.replaceAll(".", ",");
const quoted = (point) => point.map((value) => `"${value}"`);
/** Enough points in no order for a column's habits to show. */
const CLOUD = Array.from({ length: 30 }, (_, i) => [
  ((i * 7) % 30) - 9.75,
  ((i * 11) % 30) - 3.5,
  ((i * 13) % 30) / 8 + 0.0625,
]);
const cloud = (separator, row) => lines(CLOUD.map(row), separator);
const transposed = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const outcomeOf = (text) => decode(text).catch((error) => ({ points: [], warnings: [error.message] }));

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
    "spaces around commas": table(" , "),
    "spaces before commas": table(" ,"),
    "spaces around semicolons": commas(table(" ; ")),
    "rows that end in semicolons": table(" ").replaceAll("\n", ";\n"),
    "whole lines in quotes": `"x,y,z"\n${table(",", (point) => [`"${point}"`])}`,
    "an empty first column": `;;;\n${table(";", (point) => ["", ...point])}`,
    "an indent of one tab": table("\t", (point) => ["", ...point]),
    "points in brackets": table(", ", (point) => [`(${point.join(", ")})`]),
    "names in brackets": `# (t, x, y, z)\n${table(" ", (point) => [7, ...point])}`,
    "names with any stem": `t,normal_x,normal_y,lidar_z,lidar_y,lidar_x\n${table(",", ([x, y, z]) => [7, 0, 1, z, y, x])}`,
    "a remark on angles": `# range 30 m, angle 270 deg\n${table(" ")}`,
    "a code fence": `\`\`\`csv\n${table(",")}\`\`\`\n`,
    "a note of several lines": `x,y,z,note\n${table(",", (point) => [...point, '"a door,\nto hall 2\nor 3"'])}`,
    "files joined with their byte-order marks": `\ufeffx,y,z\n${table(",").replace("\n", "\n\ufeffx,y,z\n")}`,
    "2,000 lines of titles": `${"A remark that takes some room, as a licence does.\n".repeat(2000)}${table(" ")}`,
    "points that are commented out": `id,x,y,z\n#P1,1,2,3\n#TODO! check\n###\n${table(",", (point) => ["P", ...point])}`,
    "a name of two words": `# gps time x y z\n${table(" ", (point, i) => [i / 8, ...point])}`,
    "unknown names of two words": `# sensor clock x y z\n${table(" ", (point, i) => [i / 8, ...point])}`,
    "names of two words on both sides": `Point ID Y X Z Return Number\n${table(" ", ([x, y, z]) => [7, y, x, z, 1])}`,
    "a remark above commas": `# the x y z of each corner\n${table(",")}`,
    "CloudCompare's scalar field": `//X Y Z Scalar field\n${table(" ", (point) => [...point, 9])}`,
    "pandas without names": `0,1,2\n${table(",")}`,
    "pandas with its index": `,0,1,2\n${table(",", (point, i) => [5 * i, ...point])}`,
    "pandas with spaces": ` 0 1 2\n${table(" ", (point, i) => [i, ...point])}`,
    "pandas saved twice": `,Unnamed: 0,0,1,2\n${table(",", (point, i) => [i, i, ...point])}`,
    "R's write.csv": `"","V1","V2","V3"\n${table(",", (point, i) => [`"${i + 1}"`, ...point])}`,
    "R's write.table": `"x" "y" "z"\n${table(" ", (point, i) => [`"${i + 1}"`, ...point])}`,
    Ouster: `# frame_num: 0\n# TIMESTAMP (ns), ROW, RANGE (mm), X1 (m), Y1 (m), Z1 (m)\n${table(",", (point) => [17e17, 0, 5000, ...point])}`,
    VeloView: `intensity,azimuth,distance_m,Points_m_XYZ:0,Points_m_XYZ:1,Points_m_XYZ:2\n${table(",", (point) => [9, 1, 5, ...point])}`,
    Livox: `Version,Error Code,X,Y,Z,Ori_x,Ori_y,Ori_z\n${table(",", (point) => [5, "0x00000000", ...point, 1, 2, 3])}`,
    Hesai: `Point ID,azimuth(deg),elevation(deg),distance(m),x(m),y(m),z(m)\n${table(",", (point, i) => [i, 1, 2, 3, ...point])}`,
    "no last line end": table(",").trim(),
  };
  for (const [name, text] of Object.entries(files)) {
    const { points, warnings } = await outcomeOf(text);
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

t.test("a spreadsheet's errors are missing values, in any language and column", async (t) => {
  const errors = ["#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#WERT!", "#NV", "#¡VALOR!", "#Н/Д", "#ЗНАЧ!", "Err:502"];
  for (const separator of [",", ";", "\t", " "]) {
    const rows = errors.flatMap((error) => [
      [error, 2, 3],
      [1, 2, error],
      [error, error, error],
    ]);
    const { points, dropped, warnings } = await decode(lines([...rows, ...POINTS], separator));
    t.strictSame([[...points], dropped, warnings], [FLAT, rows.length, []], JSON.stringify(separator));
  }
  t.match(await decode(",2,3\n###,2,3\n", table(",")), { dropped: 2 });
});

t.test("thousands may be grouped where that leaves no doubt", async (t) => {
  for (const row of [
    "493.991,5;4.877.424;9",
    "493,991.5\t4,877,424\t9",
    "493 991,5;4\u202f877\u202f424;9",
    "493'991.5,4'877'424,9",
  ]) {
    t.strictSame(await pointsOf(`${row}\n`), [493991.5, 4877424, 9], row);
  }
});

t.test("a matrix may have a point in each column", async (t) => {
  const rows = transposed(CLOUD);
  const numbers = CLOUD.map((_, i) => i);
  const files = {
    "3 x N": lines(rows),
    "with a comment and commas": `# points\n${lines(rows, ",")}`,
    homogeneous: lines([...rows, CLOUD.map(() => "1.000e+00")]),
    pandas: lines([numbers, ...rows], ","),
    "pandas with its index": lines([["", ...numbers], ...rows.map((row, i) => [i, ...row])], ","),
  };
  for (const [name, text] of Object.entries(files)) {
    const { points, warnings } = await outcomeOf(text);
    t.strictSame([[...points], warnings], [CLOUD.flat(), []], name);
  }
  t.strictSame(
    await pointsOf(lines(rows.slice(0, 2))),
    CLOUD.flatMap(([x, y]) => [x, y, 0]),
  );
  const { points } = await decode(rows.map((row) => `${`${row.join(" ")} `.repeat(7000)}\n`));
  t.strictSame([points.length, ...points.slice(-3)], [7000 * 90, ...CLOUD.at(-1)], "lines of over 1 MiB");
  await t.rejects(decode(lines(rows).slice(0, -20)), inputError(/line 3: expected 30 columns, one for each point/));
  await survivesMutation(t, "matrix", bytes(files["pandas with its index"]), decode, 200);
});

t.test("an unnamed first column of dates is passed over, and a sorted x is not doubted", async (t) => {
  const timed = await decode(cloud(" ", (point, i) => [17e8 + i / 8, ...point]));
  t.strictSame([[...timed.points], timed.warnings.length], [CLOUD.flat(), 1]);
  t.strictSame((await decode(lines(CLOUD.map((point) => [...point, 0.5]).sort(([a], [b]) => a - b)))).warnings, []);
});

t.test("large coordinates with few digits give a warning", async (t) => {
  const utm = (write) => cloud(" ", ([x, y, z]) => [x + 493990.01, y + 4877420.01, z].map(write));
  t.match((await decode(utm((value) => value.toPrecision(6)))).warnings, [/6 significant digits.* steps of 10 m/]);
  t.match((await decode(utm((value) => value.toExponential(7)))).warnings, [/8 significant digits.* steps of 0.1 m/]);
  for (const decimals of [0, 1, 3]) t.strictSame((await decode(utm((value) => value.toFixed(decimals)))).warnings, []);
  t.strictSame((await decode(utm((value, axis) => (axis < 2 ? Math.round(value) : value)))).warnings, [], "a raster");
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
    ["# x y z in mm\n1 2 3\n", /unit of mm/],
    ["2024 05 12\nx y z\n1 2 3\n", /Line 1, "2024 05 12", was taken for a title/],
    ["x_mm,y_mm,z_mm\n1,2,3\n", /unit of mm/],
    ["x,y,z\nft,ft,ft\n1,2,3\n", /unit of ft/],
    ["u,v,depth\n1.5,2,3\n", /Line 1 names no x and y/],
    ["# time range\n1.5 2\n", /first two columns were taken for x and y/],
    ["# seen from x y z by us\n1.5 2 3 4\n", /first columns were taken for x, y and z/],
    ["X1,Y1,Z1,X2,Y2,Z2\n1,2,3,0,0,0\n", /second returns, were not read/],
    ["0,1,2\n3,4,5\n6,7,8\n4,2,1\n", /may be the numbers of the columns/],
    [cloud(" ", (point, i) => [i / 8, ...point]), /may hold times/],
    [cloud(" ", (point, i) => [(i * 7) % 30, ...point]), /may hold point numbers/],
    [cloud(" ", ([x, y], i) => [i, x, y]), /may hold point numbers/],
    [cloud(" ", ([, , z], i) => [12 * i, z]), /as a laser's angles do/],
    [lines(transposed(CLOUD.slice(0, 6))), /If its columns are the points/],
    [lines(transposed(CLOUD.map((point) => [...point, 7]))), /first three of its 4 rows/],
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
    ["x;y;z\n1.234,5;2.125;3\n", /line 2: .*may group thousands/],
    ["x,y,z\n1,5,2,5,3,5\n", /line 2: there are 6 columns, but "x,y,z" names 3/],
    ["1,05,2,5,3,5\n", /commas seem to mark both decimals and columns/],
    [table(",", (point, i) => [i + 1, ...point]), /first column counts the rows/],
    ["lat,lon,alt\n48.1,11.5,500\n", /latitude and longitude/],
    ["Not Found\n", /no line holds a point. Line 1 is "Not Found"/],
    ["angle,distance\n0,2.5\n", /angles and ranges/],
    ["# Azimuth (deg); Elevation (deg); Range (m)\n0;1;2.5\n", /angles and ranges/],
    [cloud(",", (point, i) => [100 + i + 5 * (i >> 2), ...point, "WALL"]), /seems to number the points/],
    [cloud(",", (point, i) => [17e17, i % 4, i >> 2, ...point]), /seems to hold times/],
    [table(",", (point) => ["P1", ...point]), /line 1, .*starts with no number/],
    [CLOUD.flat().join(" "), /all of its numbers are in one line/],
    [`${"#\n".repeat(10_001)}1 2 3\n`, /limit for titles and comments is 10000 lines/],
  ]) {
    await t.rejects(decode(text), inputError(message), String(message));
  }
});
