import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { compose, poseFromMatrix, separation } from "../../../dist/core/geometry/pose.js";
import { cloud, laser, recordBag, START_S } from "../../io/formats/bag/record-bag.js";
import {
  BASE_FROM_LASER,
  DRIVE,
  inOrder,
  MAP_FILES,
  PERIOD_S,
  POSES,
  SCANS,
  SOLID_MAP,
} from "../follow/drive-files.js";
import { goicp, startGoicp } from "../goicp.js";

const layout = { chunkSize: 8192 };
const whole = await recordBag(DRIVE, layout);
const SOLID = [1, 0, 0, 0, 1, 1, 2, 2, 3];
const broken = (atS) => ({ ...laser("/scan", atS, {}), data: Uint8Array.of(0, 1, 0, 0) });
const empty = (atS) => laser("/scan", atS, { rangesM: [] });
const folder = t.testdir({
  ...MAP_FILES,
  "drive.mcap": whole,
  "cut.mcap": whole.subarray(0, 30_000),
  "bare.mcap": await recordBag(SCANS, layout),
  "untidy.mcap": await recordBag(
    inOrder(
      DRIVE.slice(0, 13),
      [0.1, 0.2].map(broken),
      [0.3, 0.4].map(empty),
      [0, 1].map((atS) => cloud("/points", atS, SOLID)),
    ),
  ),
  "standing.mcap": await recordBag(
    Array.from({ length: 4000 }, (_, i) => ({ ...SCANS[0], atS: i / 10 })),
    layout,
  ),
  "solid.xyz": Array.from(SOLID_MAP, (value, at) => value + (at % 3 === 2 ? "\n" : " ")).join(""),
  "params.yaml": "objective: truncated\nbase_frame_id: ''\nlost_after: 3\n",
  "wrong.yaml": "min_tracking_fraction: 80\n",
});
const words = (line) => `follow map.yaml ${line} --threads 1 --timeout-s 200`.split(" ");
const follow = (line) => goicp(folder, ...words(line));
const read = (name) => readFileSync(join(folder, name), "utf8");
const linesOf = (text) => text.trimEnd().split("\n");

function trackedRightly(t, lines, baseFromFollowed) {
  const tracked = lines.filter(({ state }) => state === "tracking");
  const errors = tracked.map(({ stamp, map_from_base }) => {
    const truth = POSES[Math.round((stamp - START_S) / PERIOD_S)];
    return separation(poseFromMatrix(map_from_base), baseFromFollowed ? compose(truth, baseFromFollowed) : truth);
  });
  t.ok(tracked.length > 0, "it is tracked");
  t.strictSame(
    errors.filter(({ metres, degrees }) => metres > 0.1 || degrees > 3),
    [],
  );
  return tracked;
}

t.test("each scan of the span has a line, and the trajectory has the tracked ones", async (t) => {
  const { code, err, json } = await follow("drive.mcap --start-s 10 --duration-s 80 --json --tum path.txt");
  t.strictSame([code, err], [0, ""]);
  const lines = json();
  t.strictSame(
    lines.map(({ elapsed_s }) => elapsed_s),
    Array.from({ length: 161 }, (_, i) => 10 + i * PERIOD_S),
  );
  t.hasStrict(lines[0], {
    stamp: START_S + 10,
    state: "searching",
    map_from_base: null,
    covariance: null,
    agreement: null,
  });
  const tracked = trackedRightly(t, lines);
  t.match(tracked[0], {
    base_frame_id: "base_link",
    reason: /\w/,
    covariance: { length: 36 },
    agreement: { on_map: Number },
  });
  const rows = linesOf(read("path.txt"))
    .slice(1)
    .map((row) => row.split(" ").map(Number));
  t.strictSame(
    rows.map(([stamp, x]) => [stamp, x]),
    tracked.map(({ stamp, map_from_base }) => [stamp, Number(map_from_base[0][3].toFixed(6))]),
  );
});

t.test("without TF the sensor is tracked by its scans alone", async (t) => {
  const { code, err, json } = await follow("bare.mcap --json");
  t.equal(code, 0);
  t.match(err, /^warning: bare\.mcap: It has no TF, .* sensor "laser".*\n$/);
  // Whatever is followed lies in a flat map's plane.
  trackedRightly(t, json(), { ...BASE_FROM_LASER, translation: BASE_FROM_LASER.translation.with(2, 0) });
});

t.test("a person gets the changes of state and a summary, also of a bag that is cut short", async (t) => {
  const { code, out, err } = await follow("cut.mcap --duration-s 0.1");
  t.equal(code, 1);
  t.match(out, /^ +0\.0 s +searching +No place.*\n\n1 scan in 0\.0 s: 1 searching\.\nThe robot was never tracked\./);
  t.match(err, /^warning: cut\.mcap: It is cut short.*\n$/);
});

t.test("a second topic, damaged scans and empty ones are each told once", async (t) => {
  const { code, err, json } = await follow("untidy.mcap --json");
  t.not(code, 2);
  t.equal(json().length, 8);
  t.equal(linesOf(err).length, 3);
  t.match(linesOf(err), [
    /\/scan \(10 LaserScan\) is followed.*--topic: \/points/,
    /Damaged scans/,
    /0\.3 s has no returns/,
  ]);
  const clouds = await follow("untidy.mcap --topic points");
  t.match(clouds, { code: 2, out: /^$/, err: /vertical is needed.*\nerror: .*no scan on \/points could be followed/ });
});

t.test("--config gives the node's parameters, and flags override it", async (t) => {
  const { err, json } = await follow("drive.mcap --duration-s 0.1 --json --config params.yaml");
  t.match(err, /lost_after is not .* Did you mean lost_after_s[^]*keeps an old default/);
  t.equal(json()[0].base_frame_id, "laser");
  t.has(await follow("drive.mcap --duration-s 0.1 --config wrong.yaml --min-tracking-fraction 0.5"), {
    code: 1,
    err: "",
  });
});

t.test("bad usage exits with 2 and one line, and replaces nothing", async (t) => {
  const before = [read("path.txt"), read("map.yaml")];
  for (const [line, message] of [
    ["drive.mcap --start-s 500 --tum path.txt", /--start-s 500 is beyond its end.* 99\.500 s after the first/],
    ["drive.mcap --start-s 0.1 --duration-s 0.1", /no scan on \/scan lies within/],
    ["drive.mcap --start-s -1", /--start-s must be a number of at least 0, not "-1"/],
    ["drive.mcap --duration-s soon", /--duration-s must be a number above 0/],
    ["drive.mcap --config wrong.yaml", /wrong\.yaml: min_tracking_fraction must be a number from 0 to 1, not "80"/],
    ["drive.mcap --topic /front", /no scans on \/front.*\/scan/],
    ["drive.mcap --tum map.yaml", /not a trajectory/],
    ["drive.mcap --report map.yaml", /not a report/],
    ["map.yaml", /it is not a bag/],
  ]) {
    const { code, out, err } = await follow(line);
    t.strictSame([code, out, linesOf(err).length], [2, "", 1], line);
    t.match(err, message);
  }
  t.strictSame([read("path.txt"), read("map.yaml")], before);
});

t.test("Ctrl-C keeps what was found", async (t) => {
  const { child, done } = startGoicp(folder, ...words("standing.mcap --json --report cut.html"));
  // Its output is more than a pipe holds, so it cannot have ended before the signal.
  await once(child.stdout, "data");
  child.kill("SIGINT");
  const { code, err, json } = await done;
  t.equal(code, 1);
  t.match(err, /Interrupted at/);
  t.ok(json().length < 4000);
  t.match(read("cut.html"), `"subtitle":"${json().length.toLocaleString("en")} scan`);
});

t.test("a laser is followed in a slice of a 3D map, with its base on the floor", async (t) => {
  const flags = "--min-height-m 0.45 --max-height-m 0.75 --duration-s 40 --threads 1 --timeout-s 200 --json";
  const { json, err } = await goicp(folder, "follow", "solid.xyz", "drive.mcap", ...flags.split(" "));
  t.match(err, /For a 2D laser, .* heights from 0.4\d to 0.7\d m/);
  trackedRightly(t, json());
});
