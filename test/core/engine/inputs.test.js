import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { openMap } from "../../../dist/index.js";
import { bareRoom, floorPlan } from "../../../dist/dev/simulation/index.js";
import { inputError } from "../../io/formats/sample-files.js";

const QUICK = { threads: 1, singleUse: true };
const plan = floorPlan(bareRoom(3, 2), 0.3);

t.test("a bad grid is refused with the cause", async (t) => {
  const cases = [
    [{ cells: plan.cells.subarray(1) }, /cells, but says that it is \d+ x \d+/],
    [{ width: -plan.width, height: -plan.height }, /but says that it is -/],
    [{ width: undefined }, /but says that it is undefined x/],
    [{ cells: null }, /cells must be an array of numbers/],
    [{ cells: Array.from(plan.cells, String) }, /cells must be an array of numbers/],
    [{ cells: plan.cells.map(() => 0) }, /none of the grid's .* is occupied/],
    [{ width: 0, height: 0, cells: [] }, /none of the grid's 0 x 0/],
    ...[0, -1, NaN, Infinity, undefined].map((resolutionM) => [{ resolutionM }, /grid's resolution is/]),
    [{ mapFromGrid: undefined }, /origin is not a finite pose/],
    [{ mapFromGrid: { ...IDENTITY, translation: [0, NaN, 0] } }, /origin is not a finite pose/],
    [{ mapFromGrid: { ...IDENTITY, translation: [0, 0] } }, /origin is not a finite pose/],
    [{ mapFromGrid: { ...IDENTITY, rotation: Array(9).fill(0) } }, /origin is not a rigid transform/],
  ];
  for (const [changes, cause] of cases) await t.rejects(openMap({ ...plan, ...changes }, QUICK), inputError(cause));
});

t.test("bad viewpoints are refused, and good ones are the rays' origins, in metres", async (t) => {
  const localizer = await openMap(plan, QUICK);
  t.teardown(() => localizer.close());
  const scanMm = Float64Array.of(1000, 0, 0, 0, 1000, 0, -1000, 0, 0);
  const locate = (viewpoints) =>
    localizer.locate(scanMm, { viewpoints, scanScale: 0.001, signal: AbortSignal.abort() });
  const from = (origin, pointCount) => ({ origin, pointCount });
  const cases = [
    [from([0, 0, 0], 3), /viewpoints must be an array/],
    [[], /have 0 points in all, and the scan has 3/],
    [[from([0, 0, 0], 4)], /have 4 points in all/],
    ...[undefined, [0, 0], [0, NaN, 0], "0,0"].map((origin) => [[from(origin, 3)], /origin of three finite/]),
    [[null], /origin of three finite/],
    [[from([0, 0, 0], 1.5), from([0, 0, 0], 1.5)], /whole pointCount/],
    [[from([0, 0, 0], 4), from([0, 0, 0], -1)], /whole pointCount/],
  ];
  for (const [viewpoints, cause] of cases) await t.rejects(locate(viewpoints), inputError(cause));

  const { sample, rayOrigins, certificate, rayTrace } = await locate([from([500, 0, 0], 1), from([0, 250, 0], 2)]);
  const rays = [0, 3, 6].map((at) => `${rayOrigins.subarray(at, at + 3)} to ${sample.subarray(at, at + 3)}`);
  t.strictSame(rays.sort(), ["0,0.25,0 to -1,0,0", "0,0.25,0 to 0,1,0", "0.5,0,0 to 1,0,0"]);
  t.match(certificate, { scansMerged: 2, cellsHash: /^[0-9a-f]{64}$/ });
  t.equal(rayTrace, undefined, "rays are traced only when asked");
});
