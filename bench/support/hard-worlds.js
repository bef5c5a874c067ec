// The recorded scenes, made harder: people in front of the laser, or half of the map cut away.
import { readCloud } from "../../dist/io/formats/read-cloud.js";
import { separation, transformPoint } from "../../dist/core/geometry/pose.js";
import { gaussian } from "../../dist/core/geometry/random.js";
import { centroid, pickPoints, thinPoints } from "../../dist/core/geometry/statistics.js";
import { loadMap, openMap } from "../../dist/index.js";
import { turnedAtRandom } from "./scenes.js";
import { median } from "./table.js";

/** A scan is mapped when this share of it lies on the map at the reference pose. */
export const MAPPED = 0.7;
const PERSON = { radiusM: 0.22, nearestM: 0.7, farthestM: 4, fromWallM: 0.4, noiseM: 0.01 };

/** A flat scan with people put on its beams, until they end `share` of them. */
export function crowded(points, share, random) {
  const count = points.length / 3;
  const rangesM = Array.from({ length: count }, (_, i) => Math.hypot(points[3 * i], points[3 * i + 1]));
  const beams = rangesM.map((rangeM, i) => [points[3 * i] / rangeM, points[3 * i + 1] / rangeM]);
  const ended = new Set();
  for (let tries = 0; tries < 200 && ended.size < share * count; tries++) {
    const chosen = Math.floor(random() * count);
    const roomM = Math.min(rangesM[chosen] - PERSON.fromWallM, PERSON.farthestM) - PERSON.nearestM;
    if (roomM < 0.1) continue;
    const standsM = PERSON.nearestM + random() * roomM;
    beams.forEach(([x, y], i) => {
      const alongM = standsM * (x * beams[chosen][0] + y * beams[chosen][1]);
      const meetsM = alongM - Math.sqrt(PERSON.radiusM ** 2 - standsM ** 2 + alongM ** 2);
      if (!(meetsM > 0 && meetsM < rangesM[i])) return;
      rangesM[i] = meetsM + PERSON.noiseM * gaussian(random);
      ended.add(i);
    });
  }
  return Float64Array.from(beams.flatMap(([x, y], i) => [x * rangesM[i], y * rangesM[i], 0]));
}

/** The two halves of the map, cut between the scans across their longer way. */
async function halvesOf(scene, scans) {
  const { points } = await readCloud(scene.mapFile);
  const middles = scans.map((scan) => transformPoint(scan.mapFromScan, centroid(scan.points)));
  const span = (axis) => Math.max(...middles.map((at) => at[axis])) - Math.min(...middles.map((at) => at[axis]));
  const axis = span(0) >= span(1) ? 0 : 1;
  const cutM = median(middles.map((at) => at[axis]));
  const indices = Array.from({ length: points.length / 3 }, (_, i) => i);
  return [true, false].map((side) =>
    pickPoints(
      points,
      indices.filter((i) => points[3 * i + axis] < cutM === side),
    ),
  );
}

/** Locates every scan of a scene in one world: `real`, `crowd` or `half`. Gives each result with the truth about it. */
export async function tryWorld(scene, world, random, settings = {}) {
  let scans = scene.scans.map((scan) => ({ ...scan, ...turnedAtRandom(scan, "upright", random) }));
  const isFlat = scans[0].points.every((value, i) => i % 3 !== 2 || Math.abs(value) < 1e-6);
  const options = { search: isFlat ? "planar" : "upright", ...settings };
  if (world === "crowd")
    scans = scans
      .filter(({ overlap }) => overlap >= MAPPED)
      .map((scan) => ({ ...scan, points: crowded(scan.points, 0.3, random) }));
  const tried = [];
  for (const half of world === "half" ? await halvesOf(scene, scans) : [undefined]) {
    const localizer = await (half ? openMap(half, options) : loadMap(scene.mapFile, options));
    for (const scan of scans) {
      const result = await localizer.locate(scan.points);
      const distancesM = localizer.distancesAt(thinPoints(scan.points, 2000), scan.mapFromScan, 2 * scene.nearM);
      const overlap = half
        ? distancesM.filter((metres) => metres < scene.nearM).length / distancesM.length
        : scan.overlap;
      const { metres, degrees } = separation(result.mapFromScan, scan.mapFromScan, centroid(scan.points));
      const isRight = metres <= 2 * scene.tolerance.position_m && degrees <= 2 * scene.tolerance.rotation_deg;
      const isElsewhere = !isRight && (metres > result.certificate.radiusM || degrees > result.certificate.radiusDeg);
      tried.push({ result, scan, isMapped: overlap >= MAPPED, isRight, isElsewhere });
    }
    await localizer.close();
  }
  return tried;
}
