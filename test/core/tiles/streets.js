// A street of posts that is far longer than a scan reaches, and whose first part comes again beyond its end.
import { openTiles } from "../../../dist/core/engine/tiled/open-tiles.js";
import { openSpill } from "../../../dist/io/stored/spill-file.js";
import { compose, invert, transformPoint } from "../../../dist/core/geometry/pose.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { add, distance } from "../../../dist/core/geometry/vector.js";
import { listOf, within } from "../../kernel/scenes.js";

export const RANGE_M = 2.5;
export const STREET = { lengthM: 40, repeatedM: 18 };
export const flat = (points) => Float64Array.from(points.flat());
export const poseAt = (translation, yawRad) => ({ rotation: rotationFromAxisAngle([0, 0, yawRad]), translation });

/** Each post of the twin is up to `twinErrorM` off. `shift` moves the whole map. */
export function streetOf(random, { isFlat = false, twinErrorM = 0, shift = [0, 0, 0] } = {}) {
  const jitter = (halfM) => within(random, halfM).map((value, axis) => (isFlat && axis === 2 ? 0 : value));
  const posts = listOf(300, () => [STREET.lengthM * random(), 4 * random() - 2, isFlat ? 0 : 1.5 * random()]);
  const shapes = posts.map(() => listOf(6, () => jitter(0.02)));
  const mapFromStreet = poseAt(shift, 0);
  const mapFromTwin = compose(mapFromStreet, poseAt([STREET.lengthM + 30, 3, 0], Math.PI + 0.2 * random()));
  const built = (pose, errorM, lengthM) =>
    posts.flatMap((post, i) => {
      const middle = add(post, jitter(errorM));
      return post[0] > lengthM ? [] : shapes[i].map((offset) => transformPoint(pose, add(middle, offset)));
    });
  const points = [...built(mapFromStreet, 0, Infinity), ...built(mapFromTwin, twinErrorM, STREET.repeatedM)];
  return {
    points,
    /** The other places of a pose, if the street came again in full. */
    twinsOf: (pose) =>
      [compose(mapFromTwin, invert(mapFromStreet)), compose(mapFromStreet, invert(mapFromTwin))].map((move) =>
        compose(move, pose),
      ),
    scanFrom: (mapFromScan, noiseM = 0.02) =>
      points
        .filter((point, i) => i % 6 === 0 && distance(point, mapFromScan.translation) < RANGE_M - 0.2)
        .map((point) => transformPoint(invert(mapFromScan), add(point, jitter(noiseM)))),
  };
}

/** In tiles as small as their halo allows. */
export async function openSmallTiles(points, options) {
  return openTiles([flat(points)], await openSpill(false), { maxRangeM: RANGE_M, ...options }, 400);
}
