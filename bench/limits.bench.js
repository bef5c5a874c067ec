// How much sooner the verdict comes when `region` or `yaw_deg` holds the search near the true pose.
import { seededRandom } from "../dist/core/geometry/random.js";
import { degFromRad } from "../dist/core/geometry/rotation.js";
import { loadMap } from "../dist/index.js";
import { readScene, turnedAtRandom } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

const region = (sideM) => [
  `\`region\` of ${sideM} x ${sideM} m`,
  ({ translation: [x, y] }) => ({ region: [x - sideM / 2, y - sideM / 2, x + sideM / 2, y + sideM / 2] }),
];
const yaw = (spanDeg) => [
  `\`yaw_deg\` over ${spanDeg}°`,
  ({ rotation: r }) => {
    const yawDeg = degFromRad(Math.atan2(r[3] - r[1], r[0] + r[4]));
    return { yawDeg: [yawDeg - spanDeg / 2, yawDeg + spanDeg / 2] };
  },
];
const CASES = [
  { scene: "kitchen", search: "full", every: 3, limits: [region(1)] },
  { scene: "campus", search: "upright", every: 2, limits: [region(10), yaw(90)] },
];

const rows = [];
for (const { scene: name, search, every, limits } of CASES) {
  const scene = await readScene(name);
  if (!scene) continue;
  const localizer = await loadMap(scene.mapFile, { search, maxTiltDeg: 1, tolerance: "100%", timeoutS: 60 });
  const random = seededRandom(1);
  const speedUps = limits.map(() => []);
  for (const recorded of scene.scans.filter((_, i) => i % every === 0)) {
    const { points, mapFromScan } = turnedAtRandom(recorded, search, random);
    const verdictS = async (options) => (await localizer.locate(points, options)).seconds.toVerdict;
    const unlimitedS = await verdictS({});
    for (const [i, [, around]] of limits.entries())
      speedUps[i].push(unlimitedS / (await verdictS(around(mapFromScan))));
  }
  await localizer.close();
  limits.forEach(([limit], i) =>
    rows.push({
      "Scene, search": `\`${name}\`, ${search}`,
      Limit: limit,
      "Times as fast": figure(median(speedUps[i])),
    }),
  );
}
printTable(rows);
