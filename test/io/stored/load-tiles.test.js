import { readdirSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { loadMap, openMap } from "../../../dist/index.js";
import { goicp } from "../../cli/goicp.js";
import { listOf } from "../../kernel/scenes.js";
import { flat, poseAt, RANGE_M, streetOf } from "../../core/tiles/streets.js";

/** Side by side, with more points than the least memory holds. */
const streets = listOf(20, (i) => streetOf(seededRandom(i + 1), { shift: [0, 30 * i, 0] }));
const city = flat(streets.flatMap(({ points }) => points));
const root = t.testdir({
  city: {
    ...Object.fromEntries(streets.map(({ points }, i) => [`${10 + i}.pcd`, Buffer.from(encodePcd(flat(points)))])),
    "notes.txt": "?",
  },
  "city.pcd": Buffer.from(encodePcd(city)),
});
const SETTINGS = {
  maxMemoryMb: 128,
  threads: 1,
  maxRangeM: RANGE_M,
  up: [0, 0, 1],
  maxTiltDeg: 0,
  cutoffM: 0.2,
  timeoutS: 600,
  singleUse: true,
};
const truth = poseAt([30, 300, 0], 2);
const scan = flat(streets[10].scanFrom(truth));

t.test("a folder, a file and points that do not fit are opened in tiles", async (t) => {
  const warnings = [];
  const options = { ...SETTINGS, cacheFolder: false, onWarning: (sentence) => warnings.push(sentence) };
  const opens = [
    () => loadMap(join(root, "city"), options),
    () => loadMap(join(root, "city.pcd"), options),
    () => openMap(city, SETTINGS),
  ];
  for (const open of opens) {
    const localizer = await open();
    t.match(localizer.map, { pointCount: city.length / 3, tiles: { rangeM: RANGE_M } });
    const result = await localizer.locate(scan, { region: [29, 299, 31, 301], guesses: [truth] });
    t.equal(result.verdict, "unique");
    t.ok(separation(result.mapFromScan, truth).metres < 0.02);
    t.equal(localizer.fitAt(scan, truth).inlierFraction, 1);
    t.ok(localizer.distancesAt(scan, truth, 1).every((metres) => metres < 0.04));
    await localizer.close();
    t.throws(() => localizer.mapPoints(), /closed/);
  }
  t.match(warnings, [/Not read as tiles: notes.txt/, /searched in \d+ tiles/, /searched in \d+ tiles/]);
});

t.test("a limit that is too small for a tile is refused", async (t) => {
  await t.rejects(openMap(city, { ...SETTINGS, threads: 2 }), /needs a max_memory_mb of at least/);
  await t.rejects(openMap(city, { ...SETTINGS, maxRangeM: 400 }), /nor does a tile of it.*raise max_memory_mb/);
});

t.test("prepare keeps the tiles that the cache has room for, and a search reads them", async (t) => {
  const cacheFolder = join(root, "cache");
  const flags = [
    "--max-memory-mb",
    "128",
    "--threads",
    "1",
    "--max-range-m",
    String(RANGE_M),
    "--cutoff-m",
    "0.2",
    "--json",
  ];
  const prepare = (gigabytes) => {
    Object.assign(process.env, { GOICP_CACHE: cacheFolder, GOICP_CACHE_GB: gigabytes });
    return goicp(root, "prepare", join(root, "city.pcd"), ...flags);
  };
  t.match((await prepare("much")).err, /GOICP_CACHE_GB must be a number/);
  t.match((await prepare("0.04")).err, /The cache has room for [1-9] of \d+ tiles/);
  const { tiles, was_prepared: wasPrepared } = JSON.parse((await prepare("4")).out);
  t.same([tiles.prepared, wasPrepared], [tiles.count, false]);
  const files = readdirSync(cacheFolder);
  t.equal(files.length, tiles.count);

  const localizer = await loadMap(join(root, "city.pcd"), {
    ...SETTINGS,
    singleUse: false,
    cacheFolder,
    onWarning() {},
  });
  t.teardown(() => localizer.close());
  const result = await localizer.locate(scan, { region: [29.5, 200, 30.5, 400], yawDeg: [110, 120] });
  t.ok(result.certificate.coverage.tileCount > 1);
  t.equal(result.verdict, "unique");
  t.ok(separation(result.mapFromScan, truth).metres < 0.02);
  t.same(readdirSync(cacheFolder), files);
});
