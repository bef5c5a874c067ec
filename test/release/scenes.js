// These tests make their own data, so that a change to the simulation cannot change what they ask.
import { compose } from "goicp-localizer";
import { poseAt, scanFrom } from "./7967b58/examples/scene.js";

const SPACING_M = 0.02;

const outline = (...corners) => corners.map((corner, i) => [corner, corners[(i + 1) % corners.length]]);

/** Walls seen from above. The first has one place for a scan, and in the second a scan slides along x. */
export const ROOM = outline([-3, -2], [3, -2], [3, 0], [1.5, 0], [1.5, 2], [-2, 2], [-3, 0.5]);
export const CORRIDOR = outline([-12, -1], [12, -1], [12, 1], [-12, 1]);

export const MAP_FROM_LASER = poseAt([0.5, -0.3, 0], 40);

export function planOf(walls) {
  const points = walls.flatMap(([[x0, y0], [x1, y1]]) => {
    const count = Math.round(Math.hypot(x1 - x0, y1 - y0) / SPACING_M);
    return Array.from({ length: count }, (_, i) => [x0 + ((x1 - x0) * i) / count, y0 + ((y1 - y0) * i) / count, 0]);
  });
  return Float64Array.from(points.flat());
}

/** A sweep of 360 beams that reach 5 m. Those for which `isBlocked` holds end halfway, as on a passer-by. */
export function sweepIn(walls, isBlocked = () => false) {
  const { rotation: r, translation } = MAP_FROM_LASER;
  const points = Array.from({ length: 360 }, (_, beam) => {
    const [x, y] = [Math.cos, Math.sin].map((f) => f(((beam + 0.5) * Math.PI) / 180));
    const [dx, dy] = [r[0] * x + r[1] * y, r[3] * x + r[4] * y];
    const ranges = walls.map(([[x0, y0], [x1, y1]]) => {
      const [ox, oy, wx, wy] = [x0 - translation[0], y0 - translation[1], x1 - x0, y1 - y0];
      const [rangeM, along] = [ox * wy - oy * wx, ox * dy - oy * dx].map((value) => value / (dx * wy - dy * wx));
      return rangeM > 0 && along >= 0 && along <= 1 ? rangeM : Infinity;
    });
    const rangeM = Math.min(...ranges) * (isBlocked(beam) ? 0.5 : 1);
    return rangeM < 5 ? [x * rangeM, y * rangeM, 0] : [];
  });
  return Float64Array.from(points.flat());
}

export const PARENT_FROM_CHILD = poseAt([0.3, -0.2, 0.1], 90);
/** Holds the child, and keeps the proof short. */
export const RIG_LIMITS = { up: [0, 0, 1], region: [-0.5, -0.5, 0.5, 0.5, -0.5, 0.5] };

export function rigCapture() {
  const roomFromParent = poseAt([0.2, 0.1, 1.1], 20);
  return { parent: scanFrom(roomFromParent), child: scanFrom(compose(roomFromParent, PARENT_FROM_CHILD)) };
}

/** A bare floor under the sensor, which no calibration can use. */
export const FLOOR = Float64Array.from(
  Array.from({ length: 1600 }, (_, i) => [0.05 * (i % 40), 0.05 * Math.floor(i / 40), -1]).flat(),
);

export const rowsOf = (points) =>
  Array.from({ length: points.length / 3 }, (_, i) => [...points.subarray(3 * i, 3 * i + 3)]);

export const xyzText = (points) =>
  rowsOf(points)
    .map((row) => `${row.join(" ")}\n`)
    .join("");
