import t from "tap";
import { RAY } from "../../dist/core/certificate/result.js";
import { unpackPoints } from "../../dist/report/packed-points.js";
import { hasFollowedRays, shownRays } from "../../dist/report/shown-rays.js";
import { SAMPLE_RESULT } from "../core/certificate/sample-result.js";

/** Ray i goes from (i, 1, 0) to (i, 5, 0), and any wall is 3 m along it. */
function traced(kinds, certificate = {}) {
  const column = (yM) => Float64Array.from(kinds.flatMap((_, i) => [i, yM, 0]));
  const wallRangesM = Float64Array.from(kinds, (kind) => (kind === RAY.throughWall ? 3 : NaN));
  return {
    ...SAMPLE_RESULT,
    certificate: { ...SAMPLE_RESULT.certificate, objective: "rays", cellsHash: "00", ...certificate },
    ...{ sample: column(5), rayOrigins: column(1), rayTrace: { kinds: Uint8Array.from(kinds), wallRangesM } },
  };
}
const show = (result, maxSpots = 100) => shownRays(result, result.rayTrace, maxSpots, 0.5);
const labelsOf = ({ groups }) => groups.map(({ label }) => label);

t.test("a ray through a wall has its origin, the wall and its end, and other misses their ends", async (t) => {
  const shown = show(traced([RAY.unknown, RAY.onMap, RAY.hidden, RAY.throughWall]));
  t.strictSame([...unpackPoints(shown.spots)], [3, 1, 0, 3, 4, 0, 3, 5, 0, 2, 5, 0, 0, 5, 0]);
  t.strictSame(labelsOf(shown), [
    "1 ray through a wall",
    "1 return off the map, taken as hidden",
    "1 return beyond the known map",
  ]);
});

t.test("thinning keeps a rare kind, and the counts stay whole", async (t) => {
  const shown = show(traced([RAY.throughWall, ...Array(997).fill(RAY.hidden)]), 10);
  t.equal(shown.spots.count, 13);
  t.strictSame(labelsOf(shown).slice(0, 2), [
    "1 ray through a wall",
    "997 returns off the map, taken as hidden (10 drawn)",
  ]);
});

t.test("nothing is said that was not looked at", async (t) => {
  const inCloud = show(traced([RAY.onMap], { cellsHash: undefined }));
  t.strictSame([inCloud.spots, inCloud.groups.map(({ miss }) => miss)], [undefined, ["throughWall", "hidden"]]);
  const truncated = { objective: "truncated" };
  const results = [
    SAMPLE_RESULT,
    traced([RAY.hidden], truncated),
    traced([RAY.throughWall], truncated),
    traced([RAY.onMap]),
  ];
  t.strictSame(results.map(hasFollowedRays), [false, false, true, true]);
});
