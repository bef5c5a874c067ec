import { InputError } from "../errors/input-error.js";
import { IDENTITY } from "../geometry/pose.js";
import { gaussian, seededRandom } from "../geometry/random.js";
import type { Crew } from "../kernel/crew.js";
import { MapQuery } from "../map/map-query.js";
import type { PreparedMap } from "../map/prepared-map.js";
import { type Clock, nowS } from "../search/clock.js";
import { DEFAULT_SETTINGS } from "../settings/resolve.js";
import { locate } from "./locate.js";

const REHEARSALS = 4;
const REHEARSAL_S = 0.025;
const REHEARSAL_POINTS = 4096;

/** Rehearses with pieces of the map, so that the first real scan meets compiled code instead of the interpreter. */
export function warmUp(crew: Crew, map: PreparedMap, start: (startS: number, timeoutS: number) => Clock): void {
  const { points } = new MapQuery(crew.heap, crew.kernel, map);
  const random = seededRandom(0);
  const length = 3 * Math.min(map.pointCount, REHEARSAL_POINTS);
  for (let rehearsal = 0; rehearsal < REHEARSALS; rehearsal++) {
    // Points that follow each other in the tree lie together.
    const first = 3 * Math.floor((random() * (points.length - length)) / 3);
    const piece = points.slice(first, first + length).map((value) => value + 0.3 * map.spacingM * gaussian(random));
    const scan = rehearsal % 2 === 0 ? piece : Float32Array.from(piece);
    const settings = { ...DEFAULT_SETTINGS, search: map.isFlat ? "planar" : "upright", timeoutS: REHEARSAL_S } as const;
    const guesses = rehearsal % 2 === 0 ? [IDENTITY] : [];
    try {
      locate(crew, map, { scan, settings, guesses, scansMerged: 1 }, start(nowS(), REHEARSAL_S), () => undefined);
    } catch (error) {
      // A piece of an odd map may be no valid scan, and nobody asked for it.
      if (!(error instanceof InputError)) throw error;
    }
  }
}
