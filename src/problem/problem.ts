// Turns a scan and settings into the problem that is searched: every `auto` gets its value here.
import { InputError } from "../errors/input-error.js";
import { compose, invert, type Pose, transformPoints } from "../geometry/pose.js";
import { seededRandom } from "../geometry/random.js";
import { angleBetweenRad, NO_ROTATION, radFromDeg, shortestRotation } from "../geometry/rotation.js";
import { boundsOf, centroid } from "../geometry/statistics.js";
import { eigenpairs } from "../geometry/symmetric-matrix.js";
import { add, distance, type Points, subtract, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";
import type { Crew } from "../kernel/crew.js";
import { FLAT_SHARE } from "../map/index-points.js";
import type { PreparedMap } from "../map/prepared-map.js";
import { drawSample } from "../scan/sample.js";
import { usableIndices } from "../scan/usable-points.js";
import type { Settings } from "../settings/settings.js";
import { type Domain, planDomain } from "./domain.js";
import { type CostRule, keptCountOf } from "./objective.js";

const AUTO_SAMPLE_SIZE = 256;
/** Wide enough for the map's own spacing and noise, so that a point beyond it is a true miss. */
const CUTOFF_IN_SPACINGS = 7;

/** Past the cutoff, so that a point moved this far off its surface counts as a full miss. */
const RADIUS_IN_SPACINGS = 10;
const BASIN_DEG = 10;
/** The kernel counts a point's offset in float32, which is exact only so far. */
const MAX_SAMPLE_RADIUS_IN_SIDES = 2 ** 20;

/** The sample's size about its pivot. */
export interface Extent {
  readonly rmsRadiusM: number;
  readonly maxRadiusM: number;
  /** The greatest sum of squared distances from an axis through the pivot, in m². */
  readonly inertia: number;
  /** That sum for any axis, as a quadratic form: xx, yy, zz, xy, xz, yz. */
  readonly inertiaTensor: readonly number[];
}

export interface Radii {
  readonly radiusM: number;
  readonly radiusDeg: number;
}

export interface Problem {
  readonly map: PreparedMap;
  readonly settings: Settings;
  readonly scan: Points;
  readonly usable: Int32Array;
  readonly sampleInScan: Float64Array;
  /** In the sample frame, whose origin is the pivot. */
  readonly sample: Float64Array;
  readonly sampleSize: number;
  readonly pivot: Vec3;
  readonly extent: Extent;
  readonly domain: Domain;
  readonly rule: CostRule;
  readonly radiusM: number;
  readonly radiusDeg: number;
  /** About how far one minimum reaches: the radii, unless they were set wider than that. It only steers guesses. */
  readonly basin: Radii;
}

export function measureExtent(centred: Float64Array): Extent {
  const scatter = new Float64Array(9);
  let farthest = 0;
  for (let i = 0; i < centred.length; i += 3) {
    for (let k = 0; k < 9; k++) scatter[k] += centred[i + (k % 3)] * centred[i + Math.floor(k / 3)];
    farthest = Math.max(farthest, centred[i] ** 2 + centred[i + 1] ** 2 + centred[i + 2] ** 2);
  }
  const total = scatter[0] + scatter[4] + scatter[8];
  return {
    rmsRadiusM: Math.sqrt((3 * total) / centred.length),
    maxRadiusM: Math.sqrt(farthest),
    inertia: (total - eigenpairs(scatter)[0].value) * (1 + 1e-9),
    inertiaTensor: [...[0, 4, 8].map((k) => total * (1 + 1e-9) - scatter[k]), -scatter[1], -scatter[2], -scatter[5]],
  };
}

/** However dense the map, a sensor's noise grows with range, and at a room's scale it is centimetres. */
function noiseAllowanceM(rmsRadiusM: number): number {
  return Math.max(0.03 * rmsRadiusM, Math.min(0.1, 0.1 * rmsRadiusM));
}

/** So that people can read it back and type it. */
function floorToTwoDigits(metres: number): number {
  const step = 10 ** (Math.floor(Math.log10(metres)) - 1);
  return Number((Math.floor(metres / step) * step).toPrecision(2));
}

export function chooseCutoffM({ cutoffM }: Settings, map: PreparedMap, rmsRadiusM: number): number {
  if (cutoffM !== "auto") return cutoffM;
  const wantedM = Math.max(CUTOFF_IN_SPACINGS * map.spacingM, noiseAllowanceM(rmsRadiusM));
  return floorToTwoDigits(Math.min(map.cutoffLimitM, wantedM));
}

function autoRadiusM(map: PreparedMap, rmsRadiusM: number): number {
  return floorToTwoDigits(Math.max(RADIUS_IN_SPACINGS * map.spacingM, noiseAllowanceM(rmsRadiusM)));
}

function isFlatScan(sample: Float64Array, up: Vec3): boolean {
  const { min, max } = boundsOf(transformPoints({ rotation: shortestRotation(up, Z_AXIS), translation: ZERO }, sample));
  return max[2] - min[2] <= FLAT_SHARE * distance(min, max);
}

export function poseProblem(crew: Crew, map: PreparedMap, scan: Points, settings: Settings): Problem {
  const usable = usableIndices(scan, settings);
  const sampleInScan = drawSample(crew, scan, usable, {
    count: settings.sampleSize === "auto" ? AUTO_SAMPLE_SIZE : settings.sampleSize,
    dropsFarPoints: settings.maxRangeM === "auto",
    random: seededRandom(settings.seed),
  });
  const sampleSize = sampleInScan.length / 3;
  const pivot = centroid(sampleInScan);
  const domain = planDomain(settings, map, {
    pivot,
    isFlat: map.isFlat && isFlatScan(sampleInScan, settings.up ?? Z_AXIS),
  });
  const sample = transformPoints(domain.sampleFromScan, sampleInScan);
  const extent = measureExtent(sample);
  const limitM = Math.min(
    MAX_SAMPLE_RADIUS_IN_SIDES * map.levels[0].sideM,
    16 * map.levels[map.levels.length - 1].sideM,
  );
  if (!(extent.maxRadiusM <= limitM)) {
    throw new InputError(
      `the scan has points ${extent.maxRadiusM.toPrecision(3)} m from its middle, and this map allows ` +
        `${limitM.toPrecision(3)} m: check that both are in metres, or set max_range_m`,
    );
  }
  const cutoffM = chooseCutoffM(settings, map, extent.rmsRadiusM);
  const basinM = autoRadiusM(map, extent.rmsRadiusM);
  const radiusM = settings.radiusM === "auto" ? basinM : settings.radiusM;
  const trim = settings.objective === "trimmed" && settings.trim !== "auto" ? settings.trim : 0;
  return {
    map,
    settings,
    scan,
    usable,
    sampleInScan,
    sample,
    sampleSize,
    pivot,
    extent,
    domain,
    rule: { objective: settings.objective, cutoffM, trim, keptCount: keptCountOf(trim, sampleSize) },
    radiusM,
    radiusDeg: settings.radiusDeg,
    basin: { radiusM: Math.min(radiusM, basinM), radiusDeg: Math.min(settings.radiusDeg, BASIN_DEG) },
  };
}

export function mapFromScanOf({ map, domain }: Problem, localFromSample: Pose): Pose {
  const { rotation, translation } = compose(localFromSample, domain.sampleFromScan);
  return { rotation, translation: add(translation, map.origin) };
}

export function localFromSampleOf({ map, domain }: Problem, mapFromScan: Pose): Pose {
  const localFromMap = { rotation: NO_ROTATION, translation: subtract(ZERO, map.origin) };
  return compose(compose(localFromMap, mapFromScan), invert(domain.sampleFromScan));
}

/** Whether two placements of the sample are within both radii of each other, or the given share of them. */
export function isSamePlace({ radiusM, radiusDeg }: Radii, a: Pose, b: Pose, share = 1): boolean {
  return (
    distance(a.translation, b.translation) <= share * radiusM &&
    angleBetweenRad(a.rotation, b.rotation) <= share * radFromDeg(radiusDeg)
  );
}
