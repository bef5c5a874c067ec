// Tries to refute a result from its public JSON and the map alone. It can find a false bound, and proves no true one.
// A stance is a pose as six numbers: the pivot's position, the yaw, and the tilt's rotation vector in x and y.
import { invert, matrixFromPose, poseFromMatrix, separation, transformPoint } from "../../dist/core/geometry/pose.js";
import {
  multiply,
  radFromDeg,
  rotate,
  rotationFromAxisAngle,
  shortestRotation,
} from "../../dist/core/geometry/rotation.js";
import { add, distance, scale, subtract, Z_AXIS } from "../../dist/core/geometry/vector.js";
import { spanOf } from "./audit-map.js";

/** float64 in two different orders of summing. */
const ROUNDING = 1e-9;
const JUST_OUTSIDE = 1 + 1e-6;
const MAX_DESCENT_PASSES = 40;
const COARSE = { points: 32, turns: 90, kept: 12 };

export function costOf(map, { sample, voids, certificate }, pose) {
  let cost = 0;
  for (const point of sample) cost += map.distanceM(transformPoint(pose, point), certificate.cutoff_m) ** 2;
  cost /= sample.length;
  for (const row of voids)
    cost += row[5] * Math.min(row[4], row[3] - map.solidDistanceM(transformPoint(pose, row), row[3])) ** 2;
  return cost;
}

/** Converts between poses and stances. Every stance gives a pose of the domain. */
function chartOf({ search, pivot, domain }) {
  if (domain.region || domain.yaw_deg) throw new Error("the audit knows no region and no yaw limits");
  const up = domain.up ?? Z_AXIS;
  const level = shortestRotation(up, Z_AXIS);
  const maxTiltRad = { planar: 0, upright: radFromDeg(domain.max_tilt_deg), full: Math.PI }[search];
  const poseOf = ([x, y, z, yawRad, aboutX, aboutY]) => {
    const tilt = scale([aboutX, aboutY, 0], Math.min(1, maxTiltRad / Math.hypot(aboutX, aboutY, 1e-300)));
    const rotation = [rotationFromAxisAngle([0, 0, yawRad]), rotationFromAxisAngle(tilt), level].reduce(multiply);
    const translation = subtract([x, y, z], rotate(rotation, pivot));
    return { rotation, translation: translation.with(2, domain.fixed_z_m ?? translation[2]) };
  };
  const stanceOf = (pose) => {
    const turn = multiply(pose.rotation, invert({ ...pose, rotation: level }).rotation);
    const yawRad = Math.atan2(turn[3] - turn[1], turn[0] + turn[4]);
    const [x, y, z] = rotate(rotationFromAxisAngle([0, 0, -yawRad]), rotate(pose.rotation, up));
    const perSine = Math.atan2(Math.hypot(x, y), z) / Math.hypot(x, y, 1e-300);
    return [...transformPoint(pose, pivot), yawRad, -y * perSine, x * perSine];
  };
  return { poseOf, stanceOf, sides: search === "planar" ? [0, 1, 3] : [0, 1, 2, 3, 4, 5] };
}

/** A compass search, which kinks do not mislead. */
function descend(start, costAt, sides, firstStepM, leverM) {
  let best = { stance: start, cost: costAt(start) };
  for (let stepM = firstStepM, pass = 0; stepM > firstStepM / 200 && pass < MAX_DESCENT_PASSES; pass++) {
    const before = best;
    for (const side of sides) {
      for (const sign of [1, -1]) {
        const stance = best.stance.with(side, best.stance[side] + (sign * stepM) / (side < 3 ? 1 : leverM));
        const cost = costAt(stance);
        if (cost >= best.cost) continue;
        best = { stance, cost };
        break;
      }
    }
    if (best === before) stepM /= 2.5;
  }
}

/** The cheapest places of a lattice over a whole planar domain, by a raster of rough distances and a few of the points. */
export function coarsePoses(map, { sample, certificate }) {
  const { cutoff_m: cutoffM, pivot } = certificate;
  const { poseOf } = chartOf(certificate);
  const pixelM = cutoffM / 2;
  const spans = [0, 1].map((axis) => spanOf(map.points, axis));
  const [left, bottom] = spans.map(([low]) => low - 4 * cutoffM);
  const [width, height] = spans.map(([low, high]) => Math.ceil((high - low + 8 * cutoffM) / pixelM));
  const squares = Float32Array.from({ length: width * height }, (_, i) => {
    const at = [left + (i % width) * pixelM, bottom + Math.floor(i / width) * pixelM, map.points[0][2]];
    return (map.distanceM(at, 2 * cutoffM) / (2 * cutoffM)) ** 2;
  });
  const few = sample.slice(0, COARSE.points).map((point) => subtract(point, pivot));
  let kept = [];
  for (let turn = 0; turn < COARSE.turns; turn++) {
    const yawRad = (2 * Math.PI * turn) / COARSE.turns;
    const { rotation } = poseOf([0, 0, 0, yawRad, 0, 0]);
    const [xs, ys] = [0, 1].map((axis) =>
      Int32Array.from(few, (at) => Math.round(rotate(rotation, at)[axis] / pixelM)),
    );
    for (let row = 0; row < height; row += 2) {
      for (let column = 0; column < width; column += 2) {
        const limit = kept[COARSE.kept - 1]?.sum ?? Infinity;
        let sum = 0;
        for (let i = 0; i < xs.length && sum < limit; i++) {
          const x = column + xs[i];
          const y = row + ys[i];
          sum += x >= 0 && x < width && y >= 0 && y < height ? squares[y * width + x] : 1;
        }
        if (sum >= limit) continue;
        const stance = [left + column * pixelM, bottom + row * pixelM, 0, yawRad, 0, 0];
        const isNear = (other) =>
          distance(other.stance, stance) < 3 * cutoffM && Math.cos(other.stance[3] - yawRad) > 0.95;
        if (kept.some((other) => isNear(other) && other.sum <= sum)) continue;
        kept = [...kept.filter((other) => !isNear(other)), { stance, sum }].sort((a, b) => a.sum - b.sum);
        kept.length = Math.min(kept.length, COARSE.kept);
      }
    }
  }
  return kept.map(({ stance }) => poseOf(stance));
}

/**
 * Descends from the reported pose, along its rim, from its alternatives and from `starts`. Returns the names of the
 * claims that are false, and for each lower bound the cheapest pose's cost that it met among those that the bound speaks of.
 */
export function audit(map, json, starts = []) {
  const { certificate, alternatives, sample } = json;
  const { pivot, cutoff_m: cutoffM, radius_m: radiusM, radius_deg: radiusDeg } = certificate;
  const { poseOf, stanceOf, sides } = chartOf(certificate);
  const places = [json, ...alternatives].map((place) => poseFromMatrix(place.map_from_scan));
  const cheapest = { lower_bound: Infinity, rival_lower_bound: Infinity, unlisted_lower_bound: Infinity };
  const costAt = (stance) => {
    const pose = poseOf(stance);
    const cost = costOf(map, json, pose);
    const isOutside = (place) => {
      const { metres, degrees } = separation(pose, place, pivot);
      return metres > radiusM || degrees > radiusDeg;
    };
    cheapest.lower_bound = Math.min(cheapest.lower_bound, cost);
    if (cost < cheapest.rival_lower_bound && isOutside(places[0])) cheapest.rival_lower_bound = cost;
    if (cost < cheapest.unlisted_lower_bound && places.every(isOutside)) cheapest.unlisted_lower_bound = cost;
    return cost;
  };
  const leverM = Math.sqrt(sample.reduce((sum, point) => sum + distance(point, pivot) ** 2, 0) / sample.length);
  for (const pose of [...places, ...starts]) descend(stanceOf(pose), costAt, sides, cutoffM / 2, leverM);

  const centre = stanceOf(places[0]);
  const onRim = (stance) => {
    const offset = subtract(stance, centre);
    return [...add(centre, scale(offset, (JUST_OUTSIDE * radiusM) / Math.hypot(...offset))), ...stance.slice(3)];
  };
  for (const sign of [1, -1]) {
    for (const side of sides) {
      const start = centre.with(
        side,
        centre[side] + sign * JUST_OUTSIDE * (side < 3 ? radiusM : radFromDeg(radiusDeg)),
      );
      const others = sides.filter((other) => other !== side);
      descend(start, side < 3 ? (stance) => costAt(onRim(stance)) : costAt, others, cutoffM / 2, leverM);
    }
  }

  const errors = [certificate.upper_bound, ...alternatives.map(({ cost }) => cost)].map(
    (cost, i) => Math.abs(cost - costOf(map, json, places[i])) / cutoffM ** 2,
  );
  const refuted = [
    ...(certificate.cells_hash === map.cellsHash ? [] : ["cells_hash"]),
    ...(errors[0] <= ROUNDING ? [] : ["upper_bound"]),
    ...(errors.slice(1).every((error) => error <= ROUNDING) ? [] : ["alternatives"]),
    ...Object.keys(cheapest).filter((name) => !(certificate[name] <= cheapest[name] * (1 + ROUNDING))),
  ];
  return { refuted, cheapest, costError: Math.max(...errors) };
}

/** Two copies of a result, each with one bound that is false by 5%. Neither shows the pose that refutes it. */
export function plantedLies(map, json) {
  const { certificate } = json;
  const { poseOf, stanceOf } = chartOf(certificate);
  const centre = stanceOf(poseFromMatrix(json.map_from_scan));
  const moved = (metres, rad) =>
    poseOf([...add(centre, scale([Math.cos(rad), Math.sin(rad), 0], metres)), ...centre.slice(3)]);
  const aside = moved(certificate.cutoff_m / 2, 1);
  const rim = Array.from({ length: 64 }, (_, i) => moved(1.001 * certificate.radius_m, (Math.PI * (i + 0.5)) / 32));
  const blank = { ...certificate, lower_bound: 0, rival_lower_bound: 0, unlisted_lower_bound: 0 };
  const rivalCost = Math.min(...rim.map((pose) => costOf(map, json, pose)));
  return {
    lower_bound: {
      ...json,
      alternatives: [],
      map_from_scan: matrixFromPose(aside),
      certificate: { ...blank, upper_bound: costOf(map, json, aside), lower_bound: 1.05 * certificate.upper_bound },
    },
    rival_lower_bound: { ...json, alternatives: [], certificate: { ...blank, rival_lower_bound: 1.05 * rivalCost } },
  };
}
