// The domain as docs/certificate.md defines it, in the user's frames and without the engine's code.
import {
  degFromRad,
  multiply,
  quaternionFromRotation,
  radFromDeg,
  rotate,
  rotationFromAxisAngle,
  shortestRotation,
  transpose,
} from "../../../../dist/core/geometry/rotation.js";
import { normalized, scale, Z_AXIS } from "../../../../dist/core/geometry/vector.js";
import { assertAtMost } from "../../../kernel/brute-force.js";
import { direction, oftenAtAnEnd, oneOf } from "../../../kernel/scenes.js";

/** Settings whose domain holds a pose with the sensor at `sensor`, often on its very edge, and that pose. */
export function drawDomain(random, search, sensor, sizeM) {
  const up = oneOf(random, [Z_AXIS, [0, 0, -1], direction(random)]);
  const maxTiltDeg = { full: 180, upright: oneOf(random, [0, 1e-3, 2, 40, 71, 95, 179, 180]), planar: 0 }[search];
  const tiltRad = radFromDeg(Math.min(179.9, maxTiltDeg * oftenAtAnEnd(random)));
  const [x, y] = direction(random);
  const tilt = rotationFromAxisAngle(scale(normalized([x, y, 0]), tiltRad));
  const fromDeg = 360 * random() - 180;
  const spanDeg = oneOf(random, [0, 10, 150, 185, 359, 360, 360, 360]);
  const twist = rotationFromAxisAngle([0, 0, radFromDeg(fromDeg + spanDeg * oftenAtAnEnd(random))]);
  const toDeg = fromDeg + spanDeg - (fromDeg + spanDeg > 180 ? 360 : 0);
  const limit = (axis, sign) =>
    sensor[axis] + sign * sizeM * (search === "planar" && axis === 2 ? 0 : oftenAtAnEnd(random));
  const region = [limit(0, -1), limit(1, -1), limit(0, 1), limit(1, 1), limit(2, -1), limit(2, 1)];
  const regionLength = search === "planar" ? 6 : oneOf(random, [0, 4, 6]);
  return {
    limits: {
      search,
      up,
      maxTiltDeg,
      yawDeg: spanDeg < 360 ? [fromDeg, toDeg] : [],
      region: region.slice(0, regionLength),
    },
    mapFromScan: { rotation: multiply(multiply(twist, tilt), shortestRotation(up, Z_AXIS)), translation: sensor },
  };
}

/** How far a pose is beyond the worst of a certificate's limits, in metres or degrees. */
export function excessOver({ search, domain }, { rotation, translation }) {
  const { up = Z_AXIS, maxTiltDeg = search === "planar" ? 0 : 180, region = [], yawDeg, fixedZM } = domain;
  const [x, y, z] = rotate(rotation, up);
  const excesses = [degFromRad(Math.atan2(Math.hypot(x, y), z)) - maxTiltDeg];
  if (yawDeg) {
    const twist = quaternionFromRotation(multiply(rotation, transpose(shortestRotation(up, Z_AXIS))));
    const past = (deg) => (deg - yawDeg[0] + 1080) % 360;
    const turnedDeg = past(degFromRad(2 * Math.atan2(twist.z, twist.w)));
    excesses.push(Math.min(turnedDeg - past(yawDeg[1]), 360 - turnedDeg));
  }
  if (fixedZM !== undefined) excesses.push(Math.abs(translation[2] - fixedZM));
  region.forEach((limit, i) => excesses.push([1, 1, -1, -1, 1, -1][i] * (limit - translation[[0, 1, 0, 1, 2, 2][i]])));
  return Math.max(...excesses);
}

export function assertInDomain(certificate, mapFromScan) {
  assertAtMost(excessOver(certificate, mapFromScan), 2e-9, "a reported pose's distance outside the domain");
}
