// A city: `road` laid out 1, 10 and 50 times, each copy with its own turn and in its own file.
//   npm run bench -- city [COPIES[:MAX_MEMORY_MB]...] [--scans N] [--timeout-s S]
// The copies are exact, so a search of more than one can only be `ambiguous`, or `undecided`. `unique` would be false.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { readCloud } from "../dist/io/formats/read-cloud.js";
import { encodePcd } from "../dist/io/formats/write-pcd.js";
import { compose, transformPoints } from "../dist/core/geometry/pose.js";
import { rotationFromAxisAngle } from "../dist/core/geometry/rotation.js";
import { boundsOf, goldenShare, spreadIndices } from "../dist/core/geometry/statistics.js";
import { add, distance, scale } from "../dist/core/geometry/vector.js";
import { readScene } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

const CHILD = fileURLToPath(new URL("support/fresh-process.js", import.meta.url));
const REGION_M = 50;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scans: { type: "string", default: "5" }, "timeout-s": { type: "string", default: "10" } },
});
const cities = (positionals.length > 0 ? positionals : ["1", "10", "10:1024", "50"]).map((city) =>
  city.split(":").map(Number),
);

/** Writes the copies on a square grid, clear of each other at any turn. Gives `cityFromRoad` for each. */
function layOut(points, copies, folder) {
  const { min, max } = boundsOf(points);
  const [pitchM, columns] = [distance(min, max), Math.ceil(Math.sqrt(copies))];
  const centred = { rotation: rotationFromAxisAngle([0, 0, 0]), translation: scale(add(min, max), -0.5).with(2, 0) };
  mkdirSync(folder);
  return Array.from({ length: copies }, (_, copy) => {
    const rotation = rotationFromAxisAngle([0, 0, 2 * Math.PI * goldenShare(copy)]);
    const cityFromRoad = compose(
      { rotation, translation: [pitchM * (copy % columns), pitchM * Math.floor(copy / columns), 0] },
      centred,
    );
    writeFileSync(join(folder, `${copy}.pcd`), encodePcd(new Float32Array(transformPoints(cityFromRoad, points))));
    return cityFromRoad;
  });
}

function tally(results) {
  const verdicts = results.map(({ verdict }) => verdict);
  return [...new Set(verdicts)]
    .map((kind) => `${verdicts.filter((other) => other === kind).length} ${kind}`)
    .join(", ");
}

function measure(road, points, [copies, maxMemoryMb = 2048], folder) {
  const mapFile = join(folder, "map");
  const layout = layOut(points, copies, mapFile);
  const options = {
    cacheFolder: join(folder, "cache"),
    maxTiltDeg: 1,
    maxMemoryMb,
    timeoutS: Number(values["timeout-s"]),
  };
  const run = (scans) =>
    JSON.parse(execFileSync(process.execPath, [CHILD, JSON.stringify({ mapFile, scans, options })]));
  const chosen = Array.from(spreadIndices(road.scans.length, Number(values.scans)), (i) => road.scans[i]);
  const anywhere = chosen.map(({ file, up }) => ({ file: join(road.folder, file), up }));
  const nearby = chosen.map(({ mapFromScan }, i) => {
    const [x, y] = compose(layout[Math.floor(copies * goldenShare(i + 1))], mapFromScan).translation;
    return { ...anywhere[i], region: [x - 0.3 * REGION_M, y - 0.6 * REGION_M, x + 0.7 * REGION_M, y + 0.4 * REGION_M] };
  });
  const [built, cached] = [run(nearby), run([...nearby, ...anywhere])];
  const searchRow = (search, results) => ({
    Copies: copies,
    "`max_memory_mb`": maxMemoryMb,
    Search: search,
    "Right, in any copy": `${results.filter(({ mapFromScan }, i) => layout.some((cityFromRoad) => road.isRight(mapFromScan, compose(cityFromRoad, chosen[i].mapFromScan)))).length} of ${results.length}`,
    Verdicts: tally(results),
    "Rivals listed": median(results.map(({ rivalCount }) => rivalCount)),
    "Tiles covered": `${median(results.map(({ covered }) => covered))} of ${median(results.map(({ tileCount }) => tileCount))}`,
    "Pose (s)": figure(median(results.map(({ seconds }) => seconds.toPose))),
    "Verdict (s)": figure(median(results.map(({ seconds }) => seconds.toVerdict))),
  });
  return {
    opening: {
      Copies: copies,
      "`max_memory_mb`": maxMemoryMb,
      Points: built.map.pointCount.toLocaleString("en"),
      Tiles: built.map.tiles?.count ?? "whole",
      "Open, first (s)": figure(built.openS),
      "Open, cached (s)": figure(cached.openS),
      "Peak (MB)": Math.round(Math.max(built.peakMb, cached.peakMb)),
    },
    searches: [
      searchRow(`${REGION_M} m region, first`, built.results),
      searchRow(`${REGION_M} m region, cached`, cached.results.slice(0, chosen.length)),
      searchRow("Everywhere", cached.results.slice(chosen.length)),
    ],
  };
}

const road = await readScene("road");
if (road) {
  const { points } = await readCloud(road.mapFile);
  const measured = cities.map((city) => {
    const folder = mkdtempSync(join(tmpdir(), "goicp-bench-"));
    try {
      return measure(road, points, city, folder);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
  printTable(measured.map(({ opening }) => opening));
  printTable(measured.flatMap(({ searches }) => searches));
}
