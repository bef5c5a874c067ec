import { writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { run } from "../../../dist/cli/run.js";
import { IDENTITY, poseFromMatrix, separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { joinClouds } from "../../../dist/core/geometry/statistics.js";
import {
  freeStance,
  furnishedRoom,
  lidarSweep,
  mapCloud,
  mapSlice,
  poseAt,
} from "../../../dist/dev/simulation/index.js";
import { recordingTerminal } from "../goicp.js";

const world = furnishedRoom(3);
const random = seededRandom(2);
const stance = freeStance(world, random);
const sensorAt = (z) => poseAt(stance, { ...IDENTITY, translation: [0, 0, z] });
const solid = mapCloud(world, 0.1);
const laserAt = (heightM) => lidarSweep(world, sensorAt(heightM), random, { rings: 1, verticalFovDeg: 0 }).points;
const clouds = {
  solid,
  storeys: joinClouds([solid, solid.map((value, at) => (at % 3 === 2 ? value + 3.2 : value))]),
  flat: mapSlice(world, 0.3, 0.05),
  laser: laserAt(0.3),
  lidar: lidarSweep(world, sensorAt(0.3), random).points,
};
const folder = t.testdir();
for (const [name, points] of Object.entries(clouds))
  writeFileSync(join(folder, name), Array.from(points, (value, at) => value + (at % 3 === 2 ? "\n" : " ")).join(""));

async function locate(map, scan, ...flags) {
  const { terminal, written } = recordingTerminal();
  await run(["locate", join(folder, map), join(folder, scan), "--json", ...flags], terminal);
  const result = JSON.parse(written.out);
  return { ...result, err: written.err, offAt: (z) => separation(poseFromMatrix(result.map_from_scan), sensorAt(z)) };
}

const isFound = (t, result, z) =>
  t.ok(result.verdict === "unique" && result.offAt(z).metres < 0.05 && result.offAt(z).degrees < 1, result.reason);

t.test("a 2D laser is found on the walls of a 3D map, and the certificate names the slice", async (t) => {
  const result = await locate("solid", "laser");
  isFound(t, result, 0.4);
  const { slice, voxel_m } = result.certificate.map_selection;
  t.ok(Math.abs(slice.low_m - 0.15) < 0.025 && Math.abs(slice.high_m - 0.65) < 0.025 && voxel_m === 0.05);
  const again = await locate("solid", "laser", "--map-slice-m", `${slice.low_m},${slice.high_m}`);
  t.equal(again.certificate.map_hash, result.certificate.map_hash);
  const told = await locate("solid", "laser", "--min-height-m", "0.2", "--max-height-m", "0.4");
  isFound(t, told, 0.3);
  t.notMatch(told.err, /no effect/);
});

t.test("of several floors, none is taken unasked", async (t) => {
  const result = await locate("storeys", "laser", "--up", "0,0,1", "--timeout-s", "0.5");
  t.not(result.verdict, "unique");
  t.match(result.err, /floors at -?0\.0\d and 3\.[12]\d m. Give --map-slice-m/);
  t.match(result.reason, /^A flat scan fits any floor or ceiling/);
  isFound(t, await locate("storeys", "laser", "--region", "-20,-20,20,20,3.7,4"), 3.6);
});

t.test("a 3D scan's file is cut to the given heights for a flat map", async (t) => {
  const result = await locate("flat", "lidar", "--min-height-m", "-0.05", "--max-height-m", "0.05");
  isFound(t, result, clouds.flat[2]);
  t.equal(result.certificate.search, "planar");
  t.equal(result.err, "");
});

t.test("a flag that changed nothing is named", async (t) => {
  const { err } = await locate("flat", "laser", "--min-height-m", "0.2", "--every", "2", "--max-tilt-deg", "5");
  for (const flag of ["--min-height-m", "--every", "--max-tilt-deg"]) t.match(err, `${flag} had no effect`);
  const { terminal, written } = recordingTerminal();
  await run(["info", join(folder, "flat"), "--topic", "/scan"], terminal);
  t.match(written.err, "--topic had no effect: it is for a bag.");
});
