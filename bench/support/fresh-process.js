// Opens a map file, locates some scans, and prints the times and the peak memory as JSON. Memory needs a new process.
import { readCloud } from "../../dist/io/formats/read-cloud.js";
import { loadMap } from "../../dist/index.js";

const { mapFile, scans, options } = JSON.parse(process.argv[2]);
const startMs = performance.now();
const localizer = await loadMap(mapFile, { ...options, onWarning() {} });
const openS = (performance.now() - startMs) / 1000;
const results = [];
for (const { file, ...settings } of scans) {
  const result = await localizer.locate((await readCloud(file)).points, settings);
  const { verdict, seconds, mapFromScan, certificate, alternatives } = result;
  const { tileCount = 1, regions } = certificate.coverage ?? {};
  const covered = regions?.length ?? Number(verdict !== "undecided");
  results.push({ verdict, seconds, mapFromScan, rivalCount: alternatives.length, tileCount, covered });
}
await localizer.close();
console.log(JSON.stringify({ openS, map: localizer.map, results, peakMb: process.resourceUsage().maxRSS / 1024 }));
