import t from "tap";
import { transformPoint, transformPoints } from "../../../dist/core/geometry/pose.js";
import { randomRotation, seededRandom } from "../../../dist/core/geometry/random.js";
import { NO_ROTATION } from "../../../dist/core/geometry/rotation.js";
import { VOID_SIZE } from "../../../dist/core/scan/voids.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { openRig, poseScan } from "../../kernel/rig.js";

const rowsOf = (values, length = 3) =>
  Array.from({ length: values.length / length }, (_, i) => [...values.subarray(length * i, length * (i + 1))]);
const shift = (translation) => ({ rotation: NO_ROTATION, translation });
const room = sim.furnishedRoom(1);
const random = seededRandom(1);
const stance = sim.freeStance(room, random);
const problemOf = (rig, points, options) =>
  poseScan(rig, rowsOf(points), { maxRangeM: "auto", sampleSize: "auto", objective: "auto", ...options }).problem;

/** How far the deepest void reaches past the room's surfaces, as densely drawn. */
function deepestM(problem, mapFromScan, surfaces) {
  const depths = rowsOf(problem.voidsInScan, VOID_SIZE).map(([x, y, z, radiusM]) => {
    const centre = transformPoint(mapFromScan, [x, y, z]);
    return (
      radiusM -
      surfaces.reduce((least, point) => Math.min(least, Math.hypot(...point.map((v, i) => v - centre[i]))), Infinity)
    );
  });
  return Math.max(...depths);
}

t.test("in a solid map", async (t) => {
  const surfaces = rowsOf(sim.mapCloud(room, 0.04));
  const rig = openRig(surfaces);
  const mounts = { lidarSweep: shift([0, 0, 0.8]), depthFrame: sim.cameraMount([0, 0, 1], 10) };
  for (const [sensor, mount] of Object.entries(mounts)) {
    const pose = sim.poseAt(stance, mount);
    const { points } = sim[sensor](room, pose, random);
    const problem = problemOf(rig, points);
    t.equal(problem.rule.objective, "rays", `${sensor} is a view`);
    t.ok(problem.voids.length > 0 && deepestM(problem, pose, surfaces) < 0, "whose voids are empty");
    const turned = transformPoints({ rotation: randomRotation(random), translation: [0, 0, 0] }, points);
    t.equal(problemOf(rig, turned).rule.objective, "rays", "and so it is when turned");
    t.equal(problemOf(rig, points, { solver: "paper" }).rule.objective, "truncated");
    t.equal(problemOf(rig, points, { objective: "truncated" }).voids.length, 0);
  }
  const whole = transformPoints(shift([5, 0, -1]), sim.mapCloud(room, 0.05));
  t.equal(problemOf(rig, whole).rule.objective, "truncated", "a whole room from outside is no view");
  t.equal(problemOf(rig, whole, { objective: "rays" }).rule.objective, "rays", "unless the setting says so");
  const figurine = sim
    .lidarSweep(room, sim.poseAt(stance, mounts.lidarSweep), random)
    .points.map((value) => value / 40);
  t.equal(problemOf(rig, figurine).rule.objective, "truncated", "nor is what lies within a hand's width of its origin");
  const laser = sim.laserSweep(room, sim.poseAt(stance, shift([0, 0, 0.3])), random).points;
  t.equal(problemOf(rig, laser).rule.objective, "truncated", "a laser says nothing of the floor");
});

t.test("in a flat map", async (t) => {
  const slice = sim.mapSlice(room, 0.3, 0.05);
  const rig = openRig(rowsOf(slice));
  const pose = sim.poseAt(stance, shift([0, 0, 0.3]));
  const { points } = sim.laserSweep(room, pose, random);
  const problem = problemOf(rig, points);
  t.equal(problem.rule.objective, "rays");
  const onMap = { ...pose, translation: pose.translation.with(2, slice[2]) };
  t.ok(problem.voids.length > 10 * VOID_SIZE && deepestM(problem, onMap, rowsOf(sim.mapSlice(room, 0.3, 0.01))) < 0);
  const lowered = problemOf(rig, transformPoints(shift([0, 0, -0.3]), points));
  t.equal(lowered.rule.objective, "rays", "a scan that was laid on the floor is still a view");
  t.ok(Math.abs(lowered.rayParts[0].origin[2] + 0.3) < 1e-9, "from the foot of its sensor");
  const plan = transformPoints(shift([1, 1, 0]), sim.mapSlice(sim.generateBuilding(1), 0.3, 0.05));
  t.equal(problemOf(rig, plan).rule.objective, "truncated", "a floor's plan is not");

  // Two thirds of the beams end on someone at arm's length, and the rest on a wall 12 m away.
  const fan = Array.from({ length: 180 }, (_, beam) => {
    const angleRad = (beam - 90) / 180;
    const rangeM = beam < 120 ? 0.6 : 12 / Math.cos(angleRad);
    return [rangeM * Math.cos(angleRad), rangeM * Math.sin(angleRad), 0];
  });
  const sample = rowsOf(problemOf(rig, Float64Array.from(fan.flat())).sampleInScan);
  t.ok(sample.filter(([x]) => x > 11).length > 0.8 * sample.length, "the sample weighs surface, and keeps a far wall");
});
