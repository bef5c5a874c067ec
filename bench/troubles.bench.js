// What goes wrong on real robots, each done to recorded scans: is the pose still found, and is a wrong one ever unique?
import { compose, IDENTITY, separation } from "../dist/core/geometry/pose.js";
import { seededRandom } from "../dist/core/geometry/random.js";
import { loadMap, openMap } from "../dist/index.js";
import * as sim from "../dist/dev/simulation/index.js";
import { readScene, turnedAtRandom } from "./support/scenes.js";
import { printTable } from "./support/table.js";

const random = seededRandom(1);
const ROLLED_OVER = { rotation: [1, 0, 0, 0, -1, 0, 0, 0, -1], translation: [0, 0, 0] };

function upsideDown({ points, mapFromScan }) {
  return {
    points: points.map((value, i) => (i % 3 === 0 ? value : -value)),
    mapFromScan: compose(mapFromScan, ROLLED_OVER),
  };
}

/** The beams beyond 65° end 25 cm away. */
function withOwnBody({ points, mapFromScan }) {
  const shortened = points.map((value, i) => {
    const [x, y] = points.subarray(i - (i % 3));
    return Math.abs(Math.atan2(y, x)) > (65 * Math.PI) / 180 ? (0.25 * value) / Math.hypot(x, y) : value;
  });
  return { points: shortened, mapFromScan };
}

async function recorded(name, spoil, settings) {
  const scene = await readScene(name);
  return (
    scene && {
      localizer: await loadMap(scene.mapFile, settings),
      scans: scene.scans.filter((_, i) => i % 2 === 0).map(spoil),
    }
  );
}

async function filledPlan() {
  const world = sim.generateBuilding(1);
  const mount = IDENTITY;
  const scans = Array.from({ length: 20 }, () => sim.freeStance(world, random)).map((stance) => ({
    points: sim.laserSweep(world, sim.poseAt(stance, { ...mount, translation: [0, 0, 0.3] }), random).points,
    mapFromScan: sim.poseAt(stance, mount),
  }));
  return { localizer: await openMap(sim.floorPlan(world, 0.3, { outerWallM: 3 })), scans };
}

const inRain = (scan) => sim.withSpecks(turnedAtRandom(scan, "upright", random), 0.1, random);
const TROUBLES = {
  "A laser upside down, unsaid (`office2d`)": () => recorded("office2d", upsideDown),
  "The robot in view (`office2d`)": () => recorded("office2d", withOwnBody),
  "A floor plan with filled walls (generated)": filledPlan,
  "One return in ten from rain (`campus`)": () => recorded("campus", inRain, { search: "upright" }),
};

const rows = [];
for (const [trouble, prepare] of Object.entries(TROUBLES)) {
  const { localizer, scans } = (await prepare()) ?? {};
  if (!localizer) continue;
  const row = { Trouble: trouble, Scans: scans.length, Right: 0, Accepted: 0, "Wrongly unique": 0 };
  for (const { points, mapFromScan } of scans) {
    const { verdict, certificate, ...found } = await localizer.locate(points);
    const { metres, degrees } = separation(found.mapFromScan, mapFromScan, certificate.pivot);
    const isRight = metres <= Math.min(0.5, certificate.radiusM) && degrees <= 5;
    row.Right += isRight;
    if (verdict === "unique") row[isRight ? "Accepted" : "Wrongly unique"]++;
  }
  await localizer.close();
  rows.push(row);
}
printTable(rows);
