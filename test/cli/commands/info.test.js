import t from "tap";
import { IDENTITY } from "../../../dist/geometry/pose.js";
import { nav2Files } from "../../formats/occupancy/nav2-files.js";
import { goicp } from "../goicp.js";

const ROW = [-1, 100, 100, 100, 100, 100, 0, 0, 0, 0, 0, 0];
const PLAN = { width: 12, height: 5, resolutionM: 0.05, mapFromGrid: IDENTITY, cells: Array(5).fill(ROW).flat() };
const folder = t.testdir({
  ...nav2Files("plan", PLAN),
  "a.csv": "x (mm),y,z\n-1.5,20,3\n0,0,0\nnan,9,9\n4,5,-6\n",
  "empty.pcd": "",
});

t.test("a bad file does not stop the others", async (t) => {
  const { code, json, err } = await goicp(folder, "info", "empty.pcd", "a.csv", "--json");
  const [bad, { warnings, ...good }] = json();
  t.equal(code, 2);
  t.strictSame(bad, { file: "empty.pcd", error: "empty.pcd: it is empty." });
  t.strictSame(good, {
    file: "a.csv",
    format: "text",
    points: 3,
    dropped: 1,
    at_origin: 1,
    min: [-1.5, 0, -6],
    max: [4, 20, 3],
  });
  t.equal(err, `error: empty.pcd: it is empty.\nwarning: a.csv: ${warnings[0]}\n`);
});

t.test("people get aligned lines", async (t) => {
  const { code, out } = await goicp(folder, "info", "a.csv");
  t.equal(code, 0);
  t.strictSame(out.trimEnd().split("\n"), [
    "a.csv",
    "  format  text",
    "  points  3; 1 of them at 0,0,0, which in a scan means no return; 1 more dropped as not finite",
    "  min     -1.5000   0.0000  -6.0000 m",
    "  max      4.0000  20.0000   3.0000 m",
    "  size     5.5000  20.0000   9.0000 m",
  ]);
});

t.test("a Nav2 map's cells are counted, and its points are still all the occupied ones", async (t) => {
  const [{ points, cells }] = (await goicp(folder, "info", "plan.yaml", "--json")).json();
  t.equal(points, 25);
  t.strictSame(cells, { width: 12, height: 5, resolution_m: 0.05, free: 30, unknown: 5, faces: 16, filled: 9 });
  t.match(
    (await goicp(folder, "info", "plan.yaml")).out,
    "cells   12 x 5 of 0.05 m: 30 free, 5 unknown, 16 faces, 9 filled\n",
  );
});
