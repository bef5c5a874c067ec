// Outdoors the ground fits everywhere and misleads the scout, so a search also gets guesses from the map's index of places.
import { compose, invert, type Pose } from "../../geometry/pose.js";
import { seededRandom } from "../../geometry/random.js";
import { rotate, transpose } from "../../geometry/rotation.js";
import { pickPoints, spreadIndices } from "../../geometry/statistics.js";
import type { Crew } from "../../wasm/crew.js";
import { YAWS } from "../../places/axes.js";
import { marksOf } from "../../places/marks.js";
import { type PlaceIndex, viewPlaces } from "../../places/place-index.js";
import { PlaceSearch, standAt } from "../../places/place-search.js";
import type { Problem } from "../../problem/problem.js";

/** A smaller scan covers too few columns to tell places apart. */
const LEAST_RADIUS_IN_SIDES = 5;
const SURVEYED_POINTS = 12_000;
/** After so many yaws, the best so many places go to ICP. The first yaws are those along the road. */
const STAGES = [
  { turns: 10, guesses: 40 },
  { turns: YAWS, guesses: 200 },
];
const GUESSES_PER_ROUND = 8;
/** In the kernel's units: before any of its own, for each stand and yaw, and for each guess. */
const WORK = { before: 1e6, perPlacement: 3, perGuess: 10_000 };
/** Its work for each unit of the rest. Once a pose fits closely, the proof will meet any better one soon enough. */
const SHARE = { close: 0.15, otherwise: 4 };
const CLOSE_INLIERS = 0.93;

export class PlaceFinder {
  private search?: PlaceSearch;
  private guesses: Pose[] = [];
  private stages = STAGES;
  private work = 0;

  constructor(
    private readonly problem: Problem,
    private readonly crew: Crew,
  ) {
    const { map, domain, extent, isScanFlat } = problem;
    const isSuited = domain.search !== "planar" && !isScanFlat && map.places;
    if (!isSuited || extent.rmsRadiusM < LEAST_RADIUS_IN_SIDES * map.places.sideM) this.stages = [];
  }

  /** How far off a guess may be. */
  get errorM(): number {
    return (this.problem.map.places?.sideM ?? 0) / 2;
  }

  /** It takes turns with the rest of the search, whose best pose has this share of inliers. */
  isDue(otherWork: number, inlierFraction: number): boolean {
    const share = inlierFraction >= CLOSE_INLIERS ? SHARE.close : SHARE.otherwise;
    return this.stages.length + this.guesses.length > 0 && WORK.before + this.work <= share * otherWork;
  }

  /** Does a short piece of its work. Gives poses of the sample, when it has any. */
  advance(): Pose[] {
    const guesses = this.guesses.splice(0, GUESSES_PER_ROUND);
    this.work += WORK.perGuess * guesses.length;
    if (guesses.length > 0) return guesses;
    const search = (this.search ??= this.start());
    if (!search) return (this.stages = []);
    search.advance();
    this.work += WORK.perPlacement * search.stands.length;
    const [stage, ...later] = this.stages;
    if (search.turns < stage.turns) return [];
    const scanFromSample = invert(this.problem.domain.sampleFromScan);
    this.guesses = search.takeBest(stage.guesses).map(({ localFromScan }) => compose(localFromScan, scanFromSample));
    this.stages = later;
    return [];
  }

  private start(): PlaceSearch | undefined {
    const { map, scan, usable, domain, settings } = this.problem;
    const index = viewPlaces(this.crew.heap.bytes.buffer, map.places!);
    const surveyed = pickPoints(
      scan,
      spreadIndices(usable.length, SURVEYED_POINTS).map((i) => usable[i]),
    );
    // Where the index was levelled, the map's z is not the vertical that the scan was given.
    const up = index.levelFromLocal[8] === 1 && domain.search === "upright" ? domain.limits.up : undefined;
    const marks = marksOf(surveyed, index.sideM, seededRandom(settings.seed), up);
    return marks && new PlaceSearch(index, marks, this.standsInRegion(index));
  }

  private standsInRegion(index: PlaceIndex): Int32Array {
    const { region } = this.problem.domain;
    const all = Int32Array.from(index.stands.keys());
    if (!region) return all;
    const localFromLevel = transpose(index.levelFromLocal);
    return all.filter((stand) => {
      const at = rotate(localFromLevel, standAt(index, stand));
      return [0, 1].every(
        (axis) => at[axis] >= region.min[axis] - index.sideM && at[axis] <= region.max[axis] + index.sideM,
      );
    });
  }
}
