// Every minimum of a cost is the best rigid fit of some pairing of the points, so a tiny problem can be solved outright.
import assert from "node:assert/strict";
import { separation, transformPoint } from "../../../../dist/core/geometry/pose.js";
import { rotate, rotationFromQuaternion } from "../../../../dist/core/geometry/rotation.js";
import { centroid } from "../../../../dist/core/geometry/statistics.js";
import { eigenpairs } from "../../../../dist/core/geometry/symmetric-matrix.js";
import { pointAt, subtract } from "../../../../dist/core/geometry/vector.js";
import { assertAtMost, costAt, distanceTo, rowsOf, voidCostAt, withoutStrays } from "../../../kernel/brute-force.js";
import { listOf } from "../../../kernel/scenes.js";
import { assertInDomain, excessOver } from "./domains.js";

/** Horn's closed form, over all rotations or over those about z. */
function bestFit(pairs, isLevel, fixedZM) {
  const [from, to] = [0, 1].map((side) => centroid(pairs.flatMap((pair) => pair[side])));
  const sum = (i, j) => pairs.reduce((total, [a, b]) => total + (a[i] - from[i]) * (b[j] - to[j]), 0);
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = listOf(9, (k) => sum(Math.floor(k / 3), k % 3));
  const halfYaw = Math.atan2(xy - yx, xx + yy) / 2;
  // prettier-ignore
  const [w, x, y, z] = isLevel ? [Math.cos(halfYaw), 0, 0, Math.sin(halfYaw)] : eigenpairs([
    xx + yy + zz, yz - zy, zx - xz, xy - yx,
    yz - zy, xx - yy - zz, xy + yx, zx + xz,
    zx - xz, xy + yx, yy - xx - zz, yz + zy,
    xy - yx, zx + xz, yz + zy, zz - xx - yy,
  ])[3].vector;
  const rotation = rotationFromQuaternion({ w, x, y, z });
  const translation = subtract(to, rotate(rotation, from));
  return { rotation, translation: translation.with(2, fixedZM ?? translation[2]) };
}

function sampleOf({ sample }) {
  return listOf(sample.length / 3, (i) => pointAt(sample, i));
}

/** The best fit of every pairing, in which a point of the sample may also stay single. */
export function everyFit(points, result) {
  const { search, domain } = result.certificate;
  const isLevel = search === "planar" || domain.maxTiltDeg === 0;
  const extend = (pairings, from) =>
    pairings.flatMap((pairs) => [pairs, ...points.map((to) => [...pairs, [from, to]])]);
  const pairings = sampleOf(result).reduce(extend, [[]]);
  return pairings.slice(1).map((pairs) => bestFit(pairs, isLevel, domain.fixedZM));
}

/** Holds all that a result claims against the given poses. Returns the least cost of those in the domain. */
export function assertCertificate(points, result, poses) {
  const { certificate, mapFromScan, alternatives, verdict } = result;
  const { upperBound, lowerBound, rivalLowerBound, unlistedLowerBound, bar, trim, sampleSize } = certificate;
  const sample = sampleOf(result);
  const rule = { ...certificate, keptCount: Math.max(1, Math.floor((1 - trim) * sampleSize + 1e-9)) };
  const solid = withoutStrays(points, certificate.strayRadiusM);
  const voidCostOf = (pose) => voidCostAt(solid, rowsOf(result.voids, 6), pose);
  const costOf = (pose) => costAt(points, sample, pose, rule) + voidCostOf(pose);
  const { cutoffM, margin, lead } = certificate;
  const leastRise = cutoffM ** 2 * Math.max(lead, Math.min(1, 3 / sampleSize) ** 2);
  const barAbove = (cost) => cost + Math.max(margin * cost, leastRise);
  const fits = (pose) =>
    sample.filter((point) => distanceTo(points, transformPoint(pose, point)) <= cutoffM / 2).length >=
      result.fit.minInlierFraction * sampleSize && costOf(pose) <= result.fit.maxCostShare * cutoffM ** 2;
  const isApart = (pose, place) => {
    const { metres, degrees } = separation(pose, place.mapFromScan, certificate.pivot);
    return metres > certificate.radiusM || degrees > certificate.radiusDeg;
  };
  const isRival = (pose) => isApart(pose, result);
  for (const reported of [{ mapFromScan, cost: upperBound }, ...alternatives]) {
    assertInDomain(certificate, reported.mapFromScan);
    assertAtMost(Math.abs(Math.sqrt(costOf(reported.mapFromScan)) - Math.sqrt(reported.cost)), 1e-8, "a cost's error");
  }
  assert.ok(alternatives.every((other) => isRival(other.mapFromScan) && other.cost < bar));
  if (verdict === "unique") assertAtMost(bar, rivalLowerBound, "the bar");
  if (verdict === "unique" || verdict === "ambiguous") assert.equal(alternatives.length > 0, verdict === "ambiguous");
  if (verdict !== "undecided") assert.equal(result.fit.fits, verdict !== "no_match");

  let least = Infinity;
  for (const pose of [...poses, ...alternatives.map((other) => other.mapFromScan)]) {
    if (excessOver(certificate, pose) > 1e-9) continue;
    const cost = costOf(pose) * (1 + 1e-9) + 1e-17;
    least = Math.min(least, cost);
    if (!isRival(pose)) continue;
    assertAtMost(rivalLowerBound, cost, "the rivals' bound");
    if (verdict === "no_match" && cost < upperBound) assert.ok(!fits(pose), "a cheaper pose fits");
    if (!alternatives.every((other) => isApart(pose, other))) continue;
    assertAtMost(unlistedLowerBound, cost, "the unlisted poses' bound");
    if (verdict === "ambiguous") assertAtMost(upperBound, barAbove(cost), "the cost, beside an unlisted pose's bar");
  }
  for (const bounds of [{ lowerBound }, ...result.history]) assertAtMost(bounds.lowerBound, least, "the lower bound");
  return least;
}
