// Whole searches under the `rays` objective, with the scan's own voids, against brute force and the outsider's audit.
import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { auditedMap } from "../../../../bench/support/audit-map.js";
import { audit, coarsePoses, plantedLies } from "../../../../bench/support/audit.js";
import { compose, invert, transformPoint, transformPoints } from "../../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../../dist/core/geometry/random.js";
import { NO_ROTATION, rotationFromAxisAngle } from "../../../../dist/core/geometry/rotation.js";
import { add, scale, ZERO } from "../../../../dist/core/geometry/vector.js";
import { jsonFromResult } from "../../../../dist/index.js";
import { rowsOf } from "../../../kernel/brute-force.js";
import { forAll, locateWithin, openRig } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";
import { assertCertificate } from "./exhaustive.js";

const HALF_M = [1.5, 1, 0.6];
const yawed = (rad, translation = ZERO) => ({ rotation: rotationFromAxisAngle([0, 0, rad]), translation });

/** Where a ray from inside the room meets its walls. */
function hit(from, way) {
  const rangeM = Math.min(
    ...way.map((step, axis) => Math.abs((Math.sign(step || 1) * HALF_M[axis] - from[axis]) / step)),
  );
  return add(from, scale(way, rangeM));
}

/** Thick walls, so that some cells are filled, and a post that the scan does not see. */
function roomGrid([postX, postY]) {
  const cells = S.listOf(41 * 31, (cell) => {
    const [x, y] = [0.1 * (cell % 41) - 2, 0.1 * Math.floor(cell / 41) - 1.5];
    return Math.abs(x) > 1.45 || Math.abs(y) > 0.95 || Math.hypot(x - postX, y - postY) < 0.12 ? 100 : 0;
  });
  const mapFromGrid = { rotation: NO_ROTATION, translation: [-2.05, -1.55, 0] };
  return { width: 41, height: 31, resolutionM: 0.1, mapFromGrid, cells };
}

/** A room that looks the same after half a turn but for a post, which enters voids at either place. */
function roomScene(random, kind) {
  const isFlat = kind !== "solid";
  const flattened = (point) => (isFlat ? point.with(2, 0) : point);
  const ways = (count) =>
    S.listOf(count, (i) => {
      const [z, rad] = isFlat ? [0, (2 * Math.PI * i) / count] : [1 - (2 * i + 1) / count, 2.39996 * i];
      return [Math.sqrt(1 - z * z) * Math.cos(rad), Math.sqrt(1 - z * z) * Math.sin(rad), z];
    });
  const truth = yawed(7 * random(), flattened(S.within(random, 0.3)));
  const post = flattened(S.within(random, 0.6));
  const walls = ways(isFlat ? 200 : 1500).map((way) => hit(ZERO, way));
  const clutter = S.listOf(12, (i) => flattened(i < 8 ? add(post, S.within(random, 0.03)) : S.within(random, 0.9)));
  const stretch = S.oneOf(random, [1, 1, 1, 1.12]);
  const scan = ways(isFlat ? 180 : 4000).map((way) => {
    const seen = add(hit(truth.translation, way), flattened(S.within(random, 0.02)));
    return transformPoint(invert(truth), seen.with(0, stretch * seen[0]));
  });
  const source = kind === "grid" ? roomGrid(post) : [...walls, ...clutter];
  const cloud = kind === "grid" ? { grid: source } : { points: Float64Array.from(source.flat()) };
  const search = isFlat ? { search: "planar" } : { search: "upright", maxTiltDeg: 2 };
  const demands = stretch === 1 ? { tolerance: "20%" } : { minInlierFraction: 0.95 };
  const options = { ...search, objective: "rays", cutoffM: 0.25, radiusM: 0.3, sampleSize: 32, ...demands };
  return { rig: openRig(source, { cutoffM: 0.25, mapBytes: 16 << 20 }), source, cloud, scan, truth, options };
}

const printed = (result) => JSON.parse(JSON.stringify(jsonFromResult(result, { audit: true })));

t.test("no bound is refuted, wherever the search ends", async (t) => {
  const seen = { verdicts: new Set(), charged: 0, tight: 0, tightRivals: 0 };
  const cases = {
    kind: fc.constantFrom("cloud", "cloud", "grid", "grid", "solid"),
    lead: fc.constantFrom(0, 0.02, 0.3),
  };
  forAll(t, 12, cases, ({ random, kind, lead }) => {
    const { rig, source, cloud, scan, truth, options } = roomScene(random, kind);
    const map = auditedMap(cloud, kind === "grid" ? 0 : rig.map.strayRadiusM);
    const starts = S.listOf(4, (i) => compose(yawed((i * Math.PI) / 2), truth));
    for (const looks of [0, Math.round(S.logUniform(random, 5, 100)), kind === "solid" ? 100 : 400]) {
      const result = locateWithin(rig, scan, { ...options, lead }, looks);
      const json = printed(result);
      assert.ok(rowsOf(result.voids, 6).length > 0, "the scan has voids");
      if (looks === 0 && kind !== "solid") starts.push(...coarsePoses(map, json));
      const { refuted, cheapest } = audit(map, json, starts);
      assert.deepEqual(refuted, []);
      if (kind !== "grid") assertCertificate(source, result, starts);
      seen.verdicts.add(result.verdict);
      if (result.fit.intrusion > 0) seen.charged++;
      if (json.certificate.lower_bound > 0.7 * cheapest.lower_bound) seen.tight++;
      if (json.certificate.rival_lower_bound > 0.5 * cheapest.rival_lower_bound) seen.tightRivals++;
    }
  });
  // The drawn rooms are mostly ambiguous, so the other two verdicts get a search each that is sure of them.
  for (const demands of [
    { yawDeg: [-60, 60], minInlierFraction: 0.3, lead: 0 },
    { minInlierFraction: 1, cutoffM: 0.02 },
  ]) {
    const { rig, source, cloud, scan, truth, options } = roomScene(seededRandom(2), "cloud");
    const level = transformPoints({ ...truth, translation: ZERO }, Float64Array.from(scan.flat()));
    const result = locateWithin(rig, rowsOf(level, 3), { ...options, tolerance: "100%", ...demands }, 1e5);
    assertCertificate(source, result, [{ ...truth, rotation: NO_ROTATION }]);
    if (!demands.yawDeg) assert.deepEqual(audit(auditedMap(cloud, rig.map.strayRadiusM), printed(result)).refuted, []);
    seen.verdicts.add(result.verdict);
  }
  t.strictSame([...seen.verdicts].sort(), ["ambiguous", "no_match", "undecided", "unique"]);
  t.ok(seen.charged > 10 && seen.tight > 5 && seen.tightRivals > 3, JSON.stringify(seen));
});

for (const kind of ["cloud", "grid"]) {
  t.test(`the audit catches what is planted in a result for a ${kind}`, async (t) => {
    const { rig, cloud, scan, options } = roomScene(seededRandom(2), kind);
    const json = printed(locateWithin(rig, scan, options, 400));
    const map = auditedMap(cloud, json.certificate.stray_radius_m);
    t.strictSame(audit(map, json).refuted, []);
    for (const [bound, lie] of Object.entries(plantedLies(map, json))) t.strictSame(audit(map, lie).refuted, [bound]);
    const certificate = { ...json.certificate, upper_bound: 0.999 * json.certificate.upper_bound, cells_hash: "0" };
    t.strictSame(audit(map, { ...json, certificate }).refuted, ["cells_hash", "upper_bound"]);
  });
}
