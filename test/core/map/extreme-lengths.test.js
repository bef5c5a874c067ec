import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { openMap } from "../../../dist/index.js";
import { MAP_FROM_SCAN, ROOM_FILES } from "../../io/stored/room-files.js";
import { decode } from "../../io/formats/sample-files.js";

const [map, scan] = await Promise.all(["room.pcd", "scan.pcd"].map(async (n) => (await decode(ROOM_FILES[n])).points));
/** Some drivers mark a missing return with it. */
const FLOAT32_MAX = 3.4028234e38;
const OPTIONS = { threads: 1, search: "upright", timeoutS: 200, singleUse: true };

t.test("a map whose squared lengths float32 cannot hold is refused", async (t) => {
  const refuses = (points, options, message) =>
    t.rejects(openMap(points, { ...OPTIONS, ...options }), { name: "InputError", message });
  await refuses(map, { mapScale: 1e20 }, /more than 1e\+15 m across/);
  await refuses(map, { mapScale: 1e-19 }, /under 1e-15 m apart/);
  await refuses(Float64Array.of(...map.subarray(0, 3000), FLOAT32_MAX, 0, 0), {}, /remove the stray points/);
});

t.test("such lengths in a scan are no returns", async (t) => {
  const localizer = await openMap(map, OPTIONS);
  t.teardown(() => localizer.close());
  const marked = scan.map((value, i) => (i % 15 < 9 ? FLOAT32_MAX : value));
  const { verdict, mapFromScan } = await localizer.locate(marked);
  t.equal(verdict, "unique");
  t.ok(separation(mapFromScan, MAP_FROM_SCAN).metres < 0.1);
  await t.rejects(localizer.locate(scan, { scanScale: 1e25 }), { name: "InputError", message: /over 1e\+15 m away/ });
});

t.test("absurd lengths in the settings give true bounds or a reason, and the search still ends", async (t) => {
  const localizer = await openMap(map, { ...OPTIONS, timeoutS: 0.2 });
  t.teardown(() => localizer.close());
  for (const absurd of [{ cutoffM: 1e9 }, { radiusM: 1e-300, guesses: [MAP_FROM_SCAN] }]) {
    const { lowerBound, upperBound } = (await localizer.locate(scan, absurd)).certificate;
    t.ok(lowerBound <= upperBound, JSON.stringify(absurd));
  }
  await t.rejects(openMap(map, { cutoffM: 1e9 }), { name: "InputError", message: /^cutoff_m is 1.00e\+9 m/ });
});
