// Outdoors the ground fits everywhere and misleads the scout, so a slow upright search also gets guesses from features/.
import { type Columns, columnsOf, MARGIN } from "../features/columns.js";
import { GroundPlaces } from "../features/ground-places.js";
import { marksOf } from "../features/marks.js";
import { compose, invert, type Pose, transformPoints } from "../geometry/pose.js";
import { seededRandom } from "../geometry/random.js";
import { NO_ROTATION } from "../geometry/rotation.js";
import { pickPoints, spreadIndices } from "../geometry/statistics.js";
import { ZERO } from "../geometry/vector.js";
import type { MapQuery } from "../map/map-query.js";
import type { PreparedMap } from "../map/prepared-map.js";
import type { Problem } from "../problem/problem.js";

const SIDE = { inSpacings: 4.5, leastM: 1 };
/** A smaller scan covers too few columns to tell places apart. */
const LEAST_RADIUS_IN_SIDES = 5;
const SURVEYED_POINTS = 12_000;
const GUESSES = { inAll: 200, inOneRound: 8 };
/** In the kernel's units: before any of its own, and for each stand and yaw. */
const WORK = { before: 2e6, perPlacement: 3 };

/** Built by the first search that needs them. */
const COLUMNS = new WeakMap<PreparedMap, Columns>();

export class GroundFinder {
  private places?: GroundPlaces;
  private guesses?: Pose[];
  private work = WORK.before;
  private readonly sideM: number;

  constructor(
    private readonly problem: Problem,
    private readonly query: MapQuery,
  ) {
    const { map, domain, extent, isScanFlat } = problem;
    this.sideM = Math.max(SIDE.leastM, SIDE.inSpacings * map.spacingM);
    const isSuited = domain.search === "upright" && !map.isFlat && !isScanFlat;
    if (!isSuited || extent.rmsRadiusM < LEAST_RADIUS_IN_SIDES * this.sideM) this.guesses = [];
  }

  /** How far off a guess may be. */
  get errorM(): number {
    return this.sideM / 2;
  }

  /** It takes turns with the rest of the search, so that it at most doubles one that did not need it. */
  isDue(otherWork: number): boolean {
    return this.guesses ? this.guesses.length > 0 : this.work <= otherWork;
  }

  /** Does a short piece of its work. Gives poses of the sample, once it has any. */
  advance(): Pose[] {
    if (this.guesses) return this.guesses.splice(0, GUESSES.inOneRound);
    const places = (this.places ??= this.start());
    if (!places) return (this.guesses = []);
    places.advance();
    this.work += WORK.perPlacement * places.standCount;
    const { sampleFromScan } = this.problem.domain;
    const levelledFromSample = invert({ ...sampleFromScan, rotation: NO_ROTATION });
    if (places.isDone) this.guesses = places.best(GUESSES.inAll).map((pose) => compose(pose, levelledFromSample));
    return [];
  }

  private start(): GroundPlaces | undefined {
    const { map, scan, usable, domain, settings } = this.problem;
    const columns = COLUMNS.get(map) ?? columnsOf(this.query.points, map.origin, map.bulkMin, map.bulkMax, this.sideM);
    COLUMNS.set(map, columns);
    const surveyed = pickPoints(
      scan,
      spreadIndices(usable.length, SURVEYED_POINTS).map((i) => usable[i]),
    );
    const levelled = transformPoints({ rotation: domain.sampleFromScan.rotation, translation: ZERO }, surveyed);
    const marks = marksOf(levelled, columns.sideM, (MARGIN - 1) * columns.sideM, seededRandom(settings.seed));
    const { region } = domain;
    const isInRegion = (stand: number): boolean =>
      [columns.stands[stand] % columns.width, Math.floor(columns.stands[stand] / columns.width)].every(
        (index, axis) => {
          const fromM = columns.cornerM[axis] + index * columns.sideM;
          return !region || (fromM + columns.sideM >= region.min[axis] && fromM <= region.max[axis]);
        },
      );
    return marks && new GroundPlaces(columns, marks, Int32Array.from(columns.stands.keys()).filter(isInRegion));
  }
}
