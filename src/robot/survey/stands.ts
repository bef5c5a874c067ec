import type { Random } from "../../core/geometry/random.js";
import { distance, type Vec3 } from "../../core/geometry/vector.js";
import type { Space } from "./space.js";

const LEAST_GAP_M = 0.3;
/** Each stand is the loneliest of this many. More would crowd the stands along the edges. */
const CANDIDATES = 12;
/** For one stand. A space that gives none in so many is full. */
const MOST = { draws: 50_000, tests: 2000 };

/** However many are taken, they are evenly spread. It ends when there is no room for another. */
export function* spreadStands(space: Space, random: Random): Generator<Vec3> {
  const stands: Vec3[] = [];
  for (;;) {
    let best: { position: Vec3; gapM: number } | undefined;
    for (let draws = 0, tests = 0, found = 0; draws < MOST.draws && tests < MOST.tests && found < CANDIDATES; draws++) {
      const position = space.draw(random);
      if (!position) continue;
      tests++;
      const gapM = stands.reduce((least, stand) => Math.min(least, distance(stand, position)), Infinity);
      if (gapM < LEAST_GAP_M || !space.admits(position)) continue;
      found++;
      if (!best || gapM > best.gapM) best = { position, gapM };
    }
    if (!best) return;
    stands.push(best.position);
    yield best.position;
  }
}
