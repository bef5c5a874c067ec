// Maps as solids, voids that they enter, and poses that voids make into minima.
import fc from "fast-check";
import { invert, transformPoint } from "../../dist/core/geometry/pose.js";
import { randomRotation } from "../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../dist/core/geometry/rotation.js";
import { add, norm, scale, subtract, ZERO } from "../../dist/core/geometry/vector.js";
import { assertAtMost } from "./brute-force.js";
import { openRig, poseScan } from "./rig.js";
import * as S from "./scenes.js";

/** A thick block, and lone cells around it. */
export function blockGrid(random, rotation, translation) {
  const isInBlock = (cell) => cell % 19 >= 3 && cell % 19 < 14 && cell >= 2 * 19 && cell < 11 * 19;
  const cells = S.listOf(19 * 14, (cell) => (random() < (isInBlock(cell) ? 0.99 : 0.05) ? 100 : 0));
  return { width: 19, height: 14, resolutionM: 0.05, mapFromGrid: { rotation, translation }, cells };
}

export const SOLIDS = {
  ...S.MAPS,
  turnedGrid: (random) => blockGrid(random, rotationFromAxisAngle([0, 0, 7 * random()]), [612345.678, 5412345.678, 3]),
  tiltedGrid: (random) => blockGrid(random, randomRotation(random), S.within(random, 9)),
  hauntedWall: (random) => [
    ...S.listOf(150, (i) => [0.01 * i, 0, 0]),
    ...S.listOf(30, () => [1.5 * random(), 0.2 * random(), 0]),
  ],
};

export const anySolid = fc.constantFrom(...Object.keys(SOLIDS), "turnedGrid", "tiltedGrid", "hauntedWall");

/** Voids that a pose puts near the solid: clear of it, entered or full. */
export function voidsNear(random, solid, pose, count, sizeM) {
  return S.listOf(count, () => {
    const centre = transformPoint(invert(pose), add(S.oneOf(random, solid), S.within(random, sizeM * random())));
    const radiusM = 2 * sizeM * random();
    return [...centre, radiusM, radiusM * S.oneOf(random, [0.1, 0.6, 1]), S.logUniform(random, 0.01, 10)];
  });
}

const OCTAHEDRON = S.listOf(6, (i) => ZERO.with(i % 3, i < 3 ? 1 : -1));
const [BEYOND_M, TO_OBSTACLE_M] = [0.45, 0.2];

/**
 * The points fit at `truth` and pull `pose` toward it. On the line of each pull, an obstacle enters a void and pushes back
 * `push` times as hard. So at 1 the pose is a free minimum, and otherwise a limit must hold it. A kinked void has an
 * obstacle on its other side too: its cost then rises both ways, which is where the gain's slope is needed in full.
 */
export function heldByVoids(random, { truth, pose, push = 1, isKinked }, options = {}) {
  const points = OCTAHEDRON.map((point) => transformPoint(truth, point));
  const voids = OCTAHEDRON.flatMap((point, i) => {
    const placed = transformPoint(pose, point);
    const residual = subtract(placed, points[i]);
    if (norm(residual) < 1e-9) return [];
    const along = (metres) => add(placed, scale(residual, metres / norm(residual)));
    points.push(along(BEYOND_M - TO_OBSTACLE_M), ...(isKinked ? [along(BEYOND_M + TO_OBSTACLE_M)] : []));
    const intrusionM = S.logUniform(random, 0.01, 0.2);
    const weight = (push * norm(residual)) / (OCTAHEDRON.length * intrusionM);
    return [[...transformPoint(invert(pose), along(BEYOND_M)), TO_OBSTACLE_M + intrusionM, 2 * intrusionM, weight]];
  });
  const rig = openRig(points, { mapBytes: 4 << 20 });
  const posed = poseScan(rig, OCTAHEDRON, { cutoffM: 0.2, voids, ...options });
  const inLocal = ({ rotation, translation }) => ({ rotation, translation: subtract(translation, rig.map.origin) });
  const minimum = inLocal(pose);
  assertAtMost(1e-6, posed.voidCost(minimum), "the least that active voids cost");
  return { posed, minimum, inLocal };
}
