// The cost and the fit rule by brute force, from what the definitions of Certificate and CostInputs say.
import { createHash } from "node:crypto";
import { transformPoint } from "../../../dist/core/geometry/pose.js";

const [UNKNOWN, FREE, FACE, FILLED] = [0, 1, 2, 3];

export const rowsOf = (values) =>
  Array.from({ length: values.length / 3 }, (_, i) => Array.from(values.slice(3 * i, 3 * i + 3)));

const apartM = (a, b) => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
const nearestM = (points, spot) => points.reduce((least, point) => Math.min(least, apartM(point, spot)), Infinity);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** An OccupancyGrid that is not turned, and whose cells are -1, 0 or 100. */
export function mapFromGrid({ info: { width, height, resolution, origin }, data }) {
  const sideM = Math.fround(resolution);
  const states = Uint8Array.from(data, (percent) => ({ 0: FREE, 100: FACE })[percent] ?? UNKNOWN);
  const square = (cell, reach) => {
    const steps = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
    return steps.flatMap((down) => steps.map((across) => cell + down * width + across));
  };
  for (let row = 2; row < height - 2; row++) {
    for (let cell = row * width + 2; cell < (row + 1) * width - 2; cell++) {
      if (square(cell, 2).every((at) => data[at] === 100)) for (const at of square(cell, 1)) states[at] = FILLED;
    }
  }
  const { x, y, z } = origin.position;
  const centreOf = (cell) => [x + ((cell % width) + 0.5) * sideM, y + (Math.floor(cell / width) + 0.5) * sideM, z];
  const centresOf = (state) => [...states.keys()].filter((cell) => states[cell] === state).map(centreOf);
  return {
    points: centresOf(FACE),
    filled: centresOf(FILLED),
    cellsHash: createHash("sha256").update(states).digest("hex"),
    stateAt(spot) {
      const [column, row] = [spot[0] - x, spot[1] - y].map((metres) => Math.floor(metres / sideM));
      return column >= 0 && column < width ? states[row * width + column] : undefined;
    },
  };
}

export function recompute({ points, filled = [], stateAt = () => FREE }, certificate, inputs, mapFromScan) {
  const inMap = (values) => rowsOf(values).map((point) => transformPoint(mapFromScan, point));
  const [ends, origins, cutoffM] = [inMap(certificate.sample), inMap(inputs.ray_origins), certificate.cutoff_m];
  const distancesM = ends.map((end) => nearestM(points, end));
  const isStray = (point) => points.filter((other) => apartM(point, other) <= inputs.stray_radius_m).length < 3;
  const solid = [...(inputs.stray_radius_m > 0 ? points.filter((point) => !isStray(point)) : points), ...filled];
  const voidCost = sum(
    inMap(inputs.void_centres).map((centre, i) => {
      const enteredM = Math.max(0, inputs.void_radii_m[i] - nearestM(solid, centre));
      return inputs.void_weights[i] * Math.min(inputs.void_depths_m[i], enteredM) ** 2;
    }),
  );
  const fronts = ends.filter((end, i) => {
    const stateBefore = (cutoffs) => {
      const back = Math.min(1, (cutoffs * cutoffM) / apartM(end, origins[i]));
      return stateAt(end.map((value, axis) => value + back * (origins[i][axis] - value)));
    };
    const isFront = [0.5, 1, 1.5, 2].some((cutoffs) => stateBefore(cutoffs) === FREE) || stateBefore(1) === FACE;
    return distancesM[i] <= certificate.inlier_distance_m && isFront;
  });
  return {
    cost: sum(distancesM.map((metres) => Math.min(metres, cutoffM) ** 2)) / ends.length + voidCost,
    intrusion: voidCost / cutoffM ** 2,
    frontFraction: fronts.length / ends.length,
  };
}
