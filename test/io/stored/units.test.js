import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { openMap } from "../../../dist/index.js";
import { decode } from "../formats/sample-files.js";
import { MAP_FROM_SCAN, ROOM_FILES } from "./room-files.js";

const [map, scan] = await Promise.all(["room.pcd", "scan.pcd"].map(async (n) => (await decode(ROOM_FILES[n])).points));
const times = (points, factor) => points.map((value) => value * factor);
const OPTIONS = { search: "upright", threads: 1, timeoutS: 200 };

t.test("the scales convert a map in feet and a scan in millimetres", async (t) => {
  const localizer = await openMap(times(map, 1 / 0.3048), { ...OPTIONS, mapScale: 0.3048, scanScale: 0.001 });
  t.teardown(() => localizer.close());
  const millimetres = times(scan, 1000);
  const { verdict, mapFromScan } = await localizer.locate(millimetres, { maxRangeM: 30 });
  t.equal(verdict, "unique");
  t.ok(separation(mapFromScan, MAP_FROM_SCAN).metres < 0.1);
  t.ok(localizer.fitAt(millimetres, mapFromScan).inlierFraction > 0.9);
  t.ok(localizer.distancesAt(millimetres.subarray(0, 30), mapFromScan, 1).every((metres) => metres < 0.2));
});

for (const [which, mapFactor, scanFactor] of [
  ["scan", 1, 1000],
  ["map", 1000, 1],
]) {
  t.test(`a ${which} in millimetres gets a hint that names the setting`, async (t) => {
    const localizer = await openMap(times(map, mapFactor), OPTIONS);
    t.teardown(() => localizer.close());
    // Every verdict but unique has the hint, so the search need not finish.
    const { reason } = await localizer.locate(times(scan, scanFactor), { timeoutS: 1 });
    t.match(reason, `set ${which}_scale to 0.001`);
  });
}
