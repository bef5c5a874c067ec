import { existsSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { run } from "../../../dist/cli/run.js";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { recordBag } from "../../io/formats/bag/record-bag.js";
import { nav2Files } from "../../io/formats/occupancy/nav2-files.js";
import { roomAt, THREE_ROOMS } from "../../robot/survey/three-rooms.js";
import { goicp, recordingTerminal } from "../goicp.js";

const ROW = [-1, 100, 100, 100, 100, 100, 0, 0, 0, 0, 0, 0];
const PLAN = { width: 12, height: 5, resolutionM: 0.05, mapFromGrid: IDENTITY, cells: Array(5).fill(ROW).flat() };
const folder = t.testdir({
  ...nav2Files("plan", PLAN),
  "a.csv": "x (mm),y,z\n-1.5,20,3\n0,0,0\nnan,9,9\n4,5,-6\n",
  "empty.pcd": "",
  ...nav2Files("rooms", { ...THREE_ROOMS, resolutionM: 5 }),
  "run.mcap": await recordBag([]),
  "params.yaml": "/**:\n  ros__parameters:\n    map_scale: 0.5\n    timeout_s: 3.0\n    scan_scale: 0.001\n",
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

/** In this process. A word with a file's ending is in the test's folder. */
async function info(line) {
  const { terminal, written } = recordingTerminal();
  const words = line.split(" ").map((word) => (/\.[a-z]+$/.test(word) ? join(folder, word) : word));
  return { code: await run(["info", ...words], terminal), ...written };
}

t.test("the map's scale acts on every length, from a flag or a parameter file", async (t) => {
  t.match((await info("a.csv --map-scale 0.5")).out, "size     2.7500  10.0000   4.5000 m");
  const { max, cells } = JSON.parse((await info("plan.yaml --json --config params.yaml")).out);
  t.strictSame([max.map((metres) => metres.toFixed(4)), cells.resolution_m], [["0.1375", "0.1125", "0.0000"], 0.025]);
});

t.test("a flag that would do nothing is refused, and so is a survey that cannot be made", async (t) => {
  for (const [line, err] of [
    ["plan.yaml --sensor laser", /--sensor is for the survey of a map, so it needs --report/],
    ["plan.yaml --stands 3", /--stands .* needs --report/],
    ["plan.yaml --max-range-m 5", /--max-range-m is a setting of the search, and info searches only with --report/],
    ["plan.yaml --config params.yaml --timeout-s 4", /--timeout-s is a setting of the search/],
    ["a.csv --scan-scale 0.001", /--scan-scale would do nothing.*give --map-scale/],
    ["plan.yaml --report no.html --up 0,1,0", /--up would do nothing/],
    ["plan.yaml a.csv --report no.html", /--report draws one map, and 2 files were given/],
    ["run.mcap --report no.html", /it is a bag, and --report needs a map/],
    ["plan.yaml --report no.html --topic /scan", /--topic is for a bag/],
    ["plan.yaml --report no.html --sensor sonar", /--sensor must be laser, lidar or camera, not sonar/],
    ["plan.yaml --report no.html --fov-deg 361", /--fov-deg must be a number above 0 and up to 360/],
    ["plan.yaml --report no.html --stands 0", /--stands must be a whole number from 1/],
    ["plan.yaml --report no.html --sensor-height-m 1 --threads 1", /it is flat, so --sensor-height-m would do nothing/],
    ["rooms.yaml --report no.html --threads 1", /about 5 m apart.*set map_scale/],
    ["plan.yaml --report a.csv", /it is not a report/],
  ]) {
    t.match(await info(line), { code: 2, err }, line);
  }
  t.notOk(existsSync(join(folder, "no.html")));
});

t.test("a survey joins the file's JSON, in metres", async (t) => {
  const flags = "--map-scale 0.01 --max-range-m 9 --stands 4 --threads 1 --timeout-s 200 --config params.yaml";
  const { code, out } = await info(`rooms.yaml --report rooms.html --json ${flags}`);
  const { format, survey } = JSON.parse(out);
  t.strictSame([code, format, existsSync(join(folder, "rooms.html"))], [0, "Nav2 map, PGM", true]);
  t.strictSame(survey.sensor, { kind: "laser", fov_deg: 360, vertical_fov_deg: 0, range_m: 9, noise_m: 0.01 });
  const expected = survey.stands.map(({ position }) => (roomAt(position) === "distinct" ? "unique" : "ambiguous"));
  t.strictSame(
    survey.stands.map(({ scans }) => scans[0].verdict),
    expected,
  );
  const unique = expected.filter((verdict) => verdict === "unique").length;
  t.strictSame(survey.scans, { unique, ambiguous: 4 - unique, undecided: 0, too_little_in_view: 0 });
});
