import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { compose, invert, poseFromMatrix, separation, transformPoints } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle, rotationFromQuaternion } from "../../../dist/core/geometry/rotation.js";
import {
  freeStance,
  furnishedRoom,
  laserSweep,
  lidarSweep,
  mapSlice,
  poseAt,
} from "../../../dist/dev/simulation/index.js";
import { guessesFor } from "../../../dist/cli/locate/guesses.js";
import { cloud, laser, recordBag, START_S, tf } from "../../io/formats/bag/record-bag.js";
import { goicp } from "../goicp.js";

const pose = (turn, translation) => ({ rotation: rotationFromAxisAngle(turn), translation });
const [room, random] = [furnishedRoom(1), seededRandom(2)];
const STANCES = [0, 1].map(() => poseAt(freeStance(room, random)));
// float32 has steps of half a metre at this northing. The laser hangs upside down, which only TF tells.
const UTM_FROM_ROOM = pose([0, 0, 0.3], [512_345.678, 5_412_345.25, 0]);
const BASE_FROM_LASER = pose([Math.PI, 0, 0], [0.2, 0, 0.6]);
const BASE_FROM_LIDAR = pose([0, 0.1, 0], [0, 0.1, 0.8]);
const ODOM_FROM_ROOM = pose([0, 0, 1], [3, 4, 0]);

const messages = STANCES.flatMap((roomFromBase, i) => [
  laser("/scan", 2 * i, laserSweep(room, compose(roomFromBase, BASE_FROM_LASER), random)),
  { ...laser("/scan", 2 * i + 1, {}), data: Uint8Array.of(0, 1, 0, 0) },
  tf("/tf", 2 * i, "odom", "base_link", compose(ODOM_FROM_ROOM, roomFromBase)),
]);
const plan = transformPoints(UTM_FROM_ROOM, mapSlice(room, 0.6, 0.02)).map((value, i) => (i % 3 === 2 ? 0 : value));
const folder = t.testdir({
  "plan.pcd": Buffer.from(encodePcd(plan)),
  "lidar.mcap": await recordBag([
    tf("/tf_static", 0, "base_link", "lidar", BASE_FROM_LIDAR),
    cloud("/points", 1, lidarSweep(room, compose(STANCES[0], BASE_FROM_LIDAR), random, { rings: 64 }).points, "lidar"),
  ]),
  run: { "run_0.mcap": await recordBag([...messages, tf("/tf_static", 1, "base_link", "laser", BASE_FROM_LASER)]) },
});
const locate = (line) =>
  goicp(folder, ...`locate plan.pcd run --json --timeout-s 200 --threads 1 ${line}`.trim().split(" "));

t.test("a bag gives the base's path in a UTM map, in the JSON and as a TUM trajectory", async (t) => {
  const { code, json, err } = await locate("--every 2 --base-frame-id base_link --tum path.txt");
  t.strictSame([code, err], [0, ""]);
  const rows = readFileSync(join(folder, "path.txt"), "utf8").trim().split("\n").slice(1);
  t.strictSame([json().length, rows.length], [2, 2]);
  for (const [i, line] of json().entries()) {
    const stamp = `${START_S + 2 * i}.000000005`;
    t.has(line, { scan: `run:/scan@${stamp}`, topic: "/scan", frame_id: "laser", certificate: { search: "planar" } });
    t.equal(rows[i].split(" ")[0], stamp);
    const [, tx, ty, tz, x, y, z, w] = rows[i].split(" ").map(Number);
    const truth = compose(UTM_FROM_ROOM, STANCES[i]);
    const pairs = [
      [{ rotation: rotationFromQuaternion({ x, y, z, w }), translation: [tx, ty, tz] }, truth],
      [poseFromMatrix(line.map_from_base), truth],
      [poseFromMatrix(line.map_from_scan), compose(truth, BASE_FROM_LASER)],
    ];
    for (const { metres, degrees } of pairs.map((pair) => separation(...pair))) {
      t.ok(metres < 0.02 && degrees < 0.5, `${metres} m and ${degrees} degrees from the truth`);
    }
  }
});

t.test("a leaning LiDAR's cloud is cut to the heights that a flat map shows", async (t) => {
  const words = "locate plan.pcd lidar.mcap --json --timeout-s 200 --base-frame-id base_link".split(" ");
  const [line] = (await goicp(folder, ...words, "--min-height-m", "0.55", "--max-height-m", "0.65")).json();
  t.has(line, { verdict: "unique", certificate: { search: "planar" } });
  const { metres, degrees } = separation(poseFromMatrix(line.map_from_base), compose(UTM_FROM_ROOM, STANCES[0]));
  t.ok(metres < 0.03 && degrees < 0.5, `${metres} m and ${degrees} degrees from the truth`);
  t.match(await goicp(folder, ...words, "--min-height-m", "1"), { code: 2, err: /must be above --min-height-m/ });
  t.match(await goicp(folder, ...words, "--max-height-m", "tall"), { code: 2, err: /must be a number, not tall/ });
});

t.test("a bad message, or a frame that TF lacks, is that scan's error", async (t) => {
  const { code, json } = await locate("--base-frame-id chassis");
  t.equal(code, 2);
  const errors = [
    { error: /TF does not join "laser" and "chassis"/ },
    { error: /cannot be read as sensor_msgs\/LaserScan/ },
  ];
  t.match(json(), [...errors, ...errors]);
});

t.test("--tum does not replace a file that is no trajectory", async (t) => {
  const before = readFileSync(join(folder, "plan.pcd"));
  t.match(await locate("--tum plan.pcd"), { code: 2, err: /plan\.pcd: it is not a trajectory/ });
  t.ok(before.equals(readFileSync(join(folder, "plan.pcd"))));
});

t.test("info lists a bag's topics and shows its first scan", async (t) => {
  const [line] = (await goicp(folder, "info", "run", "--json")).json();
  t.has(line, { format: "MCAP bag", topics: [{ name: "/scan", messages: 4 }], frame_id: "laser" });
  t.equal(line.points + line.dropped, 360);
});

t.test("the guesses are the last pose moved by odometry, and the last pose", async (t) => {
  const [first, second] = STANCES.map((stance) => ({
    recording: { scanFromOdom: invert(compose(ODOM_FROM_ROOM, stance)) },
  }));
  const guesses = guessesFor(second, { scan: first, result: { mapFromScan: STANCES[0] } });
  t.strictSame(
    guesses.map((guess, i) => separation(guess, STANCES[1 - i]).metres < 1e-9),
    [true, true],
  );
});
