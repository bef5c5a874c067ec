// Start-up time and peak memory: with the tables built, read back from the cache, limited, and on a grown map.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readCloud } from "../dist/io/formats/read-cloud.js";
import { encodePcd } from "../dist/io/formats/write-pcd.js";
import { readScene } from "./support/scenes.js";
import { figure, median, printTable } from "./support/table.js";

const CHILD = fileURLToPath(new URL("support/fresh-process.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "goicp-bench-"));

function measure(label, scene, { mapFile = scene.mapFile, ...options } = {}) {
  const scans = scene.scans.slice(0, 5).map(({ file, up }) => ({ file: join(scene.folder, file), up, timeoutS: 2 }));
  const order = { mapFile, scans, options: { cacheFolder: join(folder, "cache"), maxTiltDeg: 1, ...options } };
  const run = (more) => JSON.parse(execFileSync(process.execPath, [CHILD, JSON.stringify({ ...order, ...more })]));
  const built = run();
  return {
    Map: label,
    Points: built.map.pointCount.toLocaleString("en"),
    "Built (s)": figure(built.openS),
    "Cached (s)": figure(run({ scans: [] }).openS),
    "Tables (MB)": Math.round(built.map.memoryMb),
    "Peak (MB)": Math.round(built.peakMb),
    "Verdict (ms)": figure(1000 * median(built.results.map(({ seconds }) => seconds.toVerdict))),
  };
}

async function variantOf(scene, name, change) {
  const mapFile = join(folder, name);
  writeFileSync(mapFile, encodePcd(change((await readCloud(scene.mapFile)).points)));
  return mapFile;
}

const withStrays = (points) => Float64Array.from([...points, 5e4, 0, 0, -300, 9e3, 20, 0, 0, -7e3]);

/** Ten copies side by side, 400 m apart. */
function tenfold(points) {
  const grown = new Float32Array(10 * points.length);
  for (let i = 0; i < grown.length; i++) {
    grown[i] = points[i % points.length] + (i % 3 === 1 ? 400 * Math.floor(i / points.length) : 0);
  }
  return grown;
}

try {
  const [kitchen, campus, road] = [await readScene("kitchen"), await readScene("campus"), await readScene("road")];
  const rows = [];
  if (kitchen) {
    rows.push(measure("kitchen", kitchen));
    rows.push(measure("kitchen, `max_memory_mb` 200", kitchen, { maxMemoryMb: 200 }));
    rows.push(
      measure("kitchen, strays 50 km away", kitchen, { mapFile: await variantOf(kitchen, "strays.pcd", withStrays) }),
    );
  }
  if (campus) rows.push(measure("campus", campus));
  if (road) {
    rows.push(measure("road", road));
    const mapFile = await variantOf(road, "tenfold.pcd", tenfold);
    rows.push(measure("road ten times, `max_memory_mb` 4096", road, { mapFile, maxMemoryMb: 4096 }));
  }
  printTable(rows);
} finally {
  rmSync(folder, { recursive: true });
}
