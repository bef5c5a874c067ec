// Kidnappings and false alarms, through the real state machine and engine. Time is simulated, except that each search
// lasts as long as it really took.
//   node bench/recovery.bench.js [kidnap|people|real]... [laser|lidar|camera]... [KIDNAPPINGS or MINUTES]
import { compose, IDENTITY, invert } from "../dist/geometry/pose.js";
import { seededRandom } from "../dist/geometry/random.js";
import { distance, norm, pointAt } from "../dist/geometry/vector.js";
import { loadMap, openMap } from "../dist/index.js";
import * as sim from "../dist/simulation/index.js";
import { isNear, RecoveringRobot, SCAN_PERIOD_S } from "./support/recovering-robot.js";
import { readScene } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

const GIVE_UP_S = 60;
const PEOPLE = 12;
const DRIVE_SEEDS = [4, 5];
const scaled = ({ stepM, stepDeg }) => ({ stepM: stepM * 10 * SCAN_PERIOD_S, stepDeg: stepDeg * 10 * SCAN_PERIOD_S });
const [DRIVING, WALKING] = [sim.PACE, { stepM: 0.12, stepDeg: 30 }].map(scaled);

const building = sim.generateBuilding(1);
const at = (heightM) => ({ ...IDENTITY, translation: [0.1, 0, heightM] });
const SENSORS = {
  laser: {
    label: "Laser, flat map",
    kidnappings: 100,
    minutes: 30,
    map: () => sim.mapSlice(building, 0.3, 0.05),
    mount: at(0.3),
    sense: (...scene) => ({ points: sim.laserSweep(...scene).points, isLaser: true }),
  },
  lidar: {
    label: "3D LiDAR, 3D map",
    kidnappings: 10,
    minutes: 1,
    map: () => sim.mapCloud(building, 0.05),
    mount: at(1.1),
    sense: (...scene) => sim.lidarSweep(...scene, { beams: 120, rings: 8 }),
  },
  camera: {
    label: "Depth camera, flat map",
    kidnappings: 10,
    minutes: 1,
    map: () => sim.mapSlice(building, 0.3, 0.05),
    mount: sim.cameraMount([0.1, 0, 0.4]),
    sense: (...scene) => sim.depthFrame(...scene, { width: 64, height: 36 }),
  },
};

/** People are a world of their own, seen in front of the building: one world of both is slow to build for each scan. */
function look(robot, { mount, sense }, people) {
  const mapFromScan = compose(robot.mapFromBase, mount);
  const sighting = sense(building, mapFromScan, robot.random);
  const { points } = people ? sense(sim.createWorld([], people), mapFromScan, robot.random) : { points: [] };
  for (let i = 0; i < points.length / 3; i++) {
    const onPerson = pointAt(points, i);
    if (norm(onPerson) < (norm(pointAt(sighting.points, i)) || Infinity)) sighting.points.set(onPerson, 3 * i);
  }
  return robot.see({ ...sighting, scanFromBase: invert(mount) });
}

const wrongSeeds = ({ seeds }) => seeds.filter(({ mapFromBase, truth }) => !isNear(mapFromBase, truth)).length;

function startAt(robot, mapFromBase) {
  robot.kidnapTo(mapFromBase);
  robot.belief = { mapFromBase, odomFromBase: robot.odomFromBase };
}

/** The robot drives on after each kidnapping, as one that has not noticed would. */
async function kidnap(localizer, sensor, count = sensor.kidnappings) {
  const robot = new RecoveringRobot(localizer, seededRandom(2));
  const places = seededRandom(3);
  const recoveries = [];
  for (let i = 0; i < count; i++) {
    startAt(robot, sim.poseAt(sim.freeStance(building, places)));
    for (let s = 0; s < 4; s += SCAN_PERIOD_S) await look(robot, sensor);
    let stance;
    do stance = sim.freeStance(building, places);
    while (isNear(sim.poseAt(stance), robot.mapFromBase));
    robot.kidnapTo(sim.poseAt(stance));
    const [route, startS] = [sim.wander(building, stance, seededRandom(i + 1), DRIVING), robot.nowS];
    let metres = 0;
    while (robot.nowS - startS < GIVE_UP_S && !isNear(robot.believedPose, robot.mapFromBase)) {
      const next = sim.poseAt(route.next().value);
      metres += distance(next.translation, robot.mapFromBase.translation);
      robot.driveTo(next);
      await look(robot, sensor);
    }
    if (!isNear(robot.believedPose, robot.mapFromBase)) continue;
    recoveries.push({
      seconds: robot.nowS - startS,
      metres,
      isMerged: robot.results.at(-1)?.certificate.scansMerged > 1,
    });
  }
  return {
    Sensor: sensor.label,
    Recovered: `${recoveries.length} of ${count}`,
    "Wrong seeds": wrongSeeds(robot),
    "By merging": recoveries.filter(({ isMerged }) => isMerged).length,
    "Median s": figure(median(recoveries.map(({ seconds }) => seconds))),
    "Longest s": figure(Math.max(...recoveries.map(({ seconds }) => seconds))),
    "Median m": figure(median(recoveries.map(({ metres }) => metres))),
  };
}

async function amongPeople(localizer, sensor, seed, minutes = sensor.minutes) {
  const random = seededRandom(seed);
  const robot = new RecoveringRobot(localizer, random);
  const stance = sim.freeStance(building, random);
  const [route, crowd] = [sim.wander(building, stance, random, DRIVING), sim.crowd(building, PEOPLE, random, WALKING)];
  startAt(robot, sim.poseAt(stance));
  while (robot.nowS < 60 * minutes) {
    robot.driveTo(sim.poseAt(route.next().value));
    await look(robot, sensor, crowd.next().value);
  }
  return {
    Sensor: sensor.label,
    Minutes: minutes,
    People: PEOPLE,
    Searches: robot.results.length,
    Resets: robot.seeds.length,
  };
}

/** Each recorded scan is a kidnapping to where it was taken, and is repeated there. */
async function replay(name) {
  const scene = await readScene(name);
  if (!scene) return [];
  const localizer = await loadMap(scene.mapFile);
  const random = seededRandom(5);
  const robot = new RecoveringRobot(localizer, random, { follows: () => false });
  const shuffled = scene.scans.map((scan) => [random(), scan]).sort(([a], [b]) => a - b);
  const seconds = [];
  for (const [, { points, up, mapFromScan }] of shuffled) {
    robot.kidnapTo(mapFromScan);
    const startS = robot.nowS;
    const isRight = () => robot.belief && scene.isRight(robot.believedPose, mapFromScan);
    while (robot.nowS - startS < 15 && !isRight()) await robot.see({ points, up });
    if (isRight()) seconds.push(robot.nowS - startS);
    await robot.see({ points, up });
  }
  await localizer.close();
  const wrong = robot.seeds.filter(({ mapFromBase, truth }) => !scene.isRight(mapFromBase, truth)).length;
  const recovered = `${seconds.length} of ${shuffled.length}`;
  return [{ Scene: name, Recovered: recovered, "Wrong seeds": wrong, "Median s": figure(median(seconds)) }];
}

const args = process.argv.slice(2);
const chosen = (names) => (names.some((name) => args.includes(name)) ? names.filter((n) => args.includes(n)) : names);
const parts = chosen(["kidnap", "people", "real"]);
const count = args.map(Number).find(Number.isFinite);
const [kidnappings, drives] = [[], []];
for (const sensor of parts.some((part) => part !== "real") ? chosen(Object.keys(SENSORS)) : []) {
  const localizer = await openMap(SENSORS[sensor].map());
  if (parts.includes("kidnap")) kidnappings.push(await kidnap(localizer, SENSORS[sensor], count));
  for (const seed of parts.includes("people") ? DRIVE_SEEDS : []) {
    drives.push(await amongPeople(localizer, SENSORS[sensor], seed, count));
  }
  await localizer.close();
}
printTable(kidnappings);
printTable(drives);
if (parts.includes("real")) printTable([...(await replay("office2d")), ...(await replay("kitchen"))]);
