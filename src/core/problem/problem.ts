// Turns a scan and settings into the problem that is searched: every `auto` gets its value here.
import { InputError } from "../errors/input-error.js";
import { compose, invert, type Pose, transformPoints } from "../geometry/pose.js";
import { seededRandom } from "../geometry/random.js";
import { angleBetweenRad, NO_ROTATION, radFromDeg, shortestRotation } from "../geometry/rotation.js";
import { boundsOf, centroid, pickPoints, scatterOf } from "../geometry/statistics.js";
import { eigenpairs } from "../geometry/symmetric-matrix.js";
import { add, distance, type Points, subtract, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";
import type { Crew } from "../wasm/crew.js";
import { FLAT_SHARE } from "../map/index-points.js";
import type { PreparedMap } from "../map/prepared-map.js";
import { type Length, lengthM } from "../map/spacing.js";
import { kindOf, type ScanKind } from "../scan/kind.js";
import { drawSample } from "../scan/sample.js";
import { type Part, partAt, partsOf, type Viewpoint, wholeScan } from "../scan/sights.js";
import { usableIndices } from "../scan/usable-points.js";
import { chooseVoids, voidKindOf } from "../scan/voids.js";
import type { Objective, Settings } from "../settings/settings.js";
import { type Domain, planDomain } from "./domain.js";
import { type FitRule, fitRuleOf } from "./fit-rule.js";
import { type CostRule, keptCountOf } from "./objective.js";
import { transformVoids } from "./void-cost.js";

const AUTO_SAMPLE_SIZE = 256;
/** Points of the sample that are nearer to each other would say the same thing twice. */
const APART_IN_SPACINGS = 1.2;
/** Wide enough for the map's own spacing and noise, so that a point beyond it is a true miss. */
const CUTOFF: Length = { dense: 7, mostM: 1.85, thin: 4.5 };
/** Among furniture, a laser's points are near something at nearly any pose. */
const LASER_CUTOFF: Length = { ...CUTOFF, dense: 5 };
/** Past the cutoff, so that a point moved this far off its surface counts as a full miss. */
const RADIUS: Length = { dense: 10, mostM: 2.65, thin: 6.4 };
const BASIN_DEG = 10;
/** The kernel counts a point's offset in float32, which is exact only so far. */
const MAX_SAMPLE_RADIUS_IN_SIDES = 2 ** 20;

/** The sample's size about its pivot. */
export interface Extent {
  readonly rmsRadiusM: number;
  readonly maxRadiusM: number;
  /** How far above or below the pivot it reaches. */
  readonly heightM: number;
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
  /** For each point of the sample, the part of the scan that it is from. */
  readonly rayParts: readonly Part[];
  readonly scanKind: ScanKind;
  /** Whether it lies in one plane, as a laser's does. */
  readonly isScanFlat: boolean;
  readonly pivot: Vec3;
  readonly extent: Extent;
  readonly domain: Domain;
  readonly rule: CostRule;
  /** Of the `rays` objective, as scan/voids.ts lays them out: in the scan's frame, and in the sample frame. */
  readonly voidsInScan: Float64Array;
  readonly voids: Float64Array;
  readonly fitRule: FitRule;
  readonly radiusM: number;
  readonly radiusDeg: number;
  /** About how far one minimum reaches: the radii, unless they were set wider than that. It only steers guesses. */
  readonly basin: Radii;
}

export function measureExtent(centred: Float64Array): Extent {
  const scatter = scatterOf(centred, ZERO);
  let farthest = 0;
  let heightM = 0;
  for (let i = 0; i < centred.length; i += 3) {
    farthest = Math.max(farthest, centred[i] ** 2 + centred[i + 1] ** 2 + centred[i + 2] ** 2);
    heightM = Math.max(heightM, Math.abs(centred[i + 2]));
  }
  const total = scatter[0] + scatter[4] + scatter[8];
  return {
    rmsRadiusM: Math.sqrt((3 * total) / centred.length),
    maxRadiusM: Math.sqrt(farthest),
    heightM,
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

export function chooseCutoffM(
  { cutoffM }: Settings,
  map: Pick<PreparedMap, "spacingM" | "cutoffLimitM">,
  rmsRadiusM: number,
  isLaser = false,
): number {
  if (cutoffM !== "auto") return cutoffM;
  const wantedM = Math.max(lengthM(isLaser ? LASER_CUTOFF : CUTOFF, map.spacingM), noiseAllowanceM(rmsRadiusM));
  return floorToTwoDigits(Math.min(map.cutoffLimitM, wantedM));
}

function autoRadiusM(map: PreparedMap, rmsRadiusM: number): number {
  return floorToTwoDigits(Math.max(lengthM(RADIUS, map.spacingM), noiseAllowanceM(rmsRadiusM)));
}

function isFlatScan(sample: Float64Array, up: Vec3): boolean {
  const { min, max } = boundsOf(transformPoints({ rotation: shortestRotation(up, Z_AXIS), translation: ZERO }, sample));
  return max[2] - min[2] <= FLAT_SHARE * distance(min, max);
}

function chooseObjective({ objective, solver }: Settings, rayParts: readonly Part[]): Objective {
  if (objective !== "auto") return objective;
  const seenCount = rayParts.filter(({ sight }) => sight?.isView).length;
  return solver === "fast" && 2 * seenCount > rayParts.length ? "rays" : "truncated";
}

export function poseProblem(
  crew: Crew,
  map: PreparedMap,
  scan: Points,
  settings: Settings,
  viewpoints: readonly Viewpoint[] = wholeScan(scan),
): Problem {
  const usable = usableIndices(scan, settings, viewpoints);
  const parts = partsOf(scan, usable, viewpoints, map.isFlat);
  const scanKind = kindOf(scan, usable, parts);
  const isScanFlat = scanKind === "flat";
  const drawn = drawSample(crew, scan, usable, {
    count: settings.sampleSize === "auto" ? AUTO_SAMPLE_SIZE : settings.sampleSize,
    isExact: settings.sampleSize !== "auto",
    apartM: APART_IN_SPACINGS * map.spacingM,
    kind: scanKind,
    up: settings.up ?? (settings.search === "upright" ? Z_AXIS : undefined),
    dropsFarPoints: settings.maxRangeM === "auto",
    parts,
    random: seededRandom(settings.seed),
  });
  const sampleInScan = pickPoints(scan, drawn);
  const rayParts = Array.from(drawn, (index) => partAt(parts, index));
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
  const objective = chooseObjective(settings, rayParts);
  const cutoffM = chooseCutoffM(settings, map, extent.rmsRadiusM, objective === "rays" && isScanFlat);
  const basinM = autoRadiusM(map, extent.rmsRadiusM);
  const radiusM = settings.radiusM === "auto" ? basinM : settings.radiusM;
  const trim = settings.objective === "trimmed" && settings.trim !== "auto" ? settings.trim : 0;
  const rule = { objective, cutoffM, trim, keptCount: keptCountOf(trim, sampleSize) };
  const voidRequest = {
    kind: voidKindOf(scanKind, map.cells !== undefined),
    cutoffM,
    sample: sampleInScan,
    parts: rayParts,
    trustsAll: settings.objective === "rays",
  };
  const voidsInScan = objective === "rays" ? chooseVoids(voidRequest) : new Float64Array(0);
  return {
    map,
    settings,
    scan,
    usable,
    sampleInScan,
    sample,
    sampleSize,
    rayParts,
    scanKind,
    isScanFlat,
    pivot,
    extent,
    domain,
    rule,
    voidsInScan,
    voids: transformVoids(domain.sampleFromScan, voidsInScan),
    fitRule: fitRuleOf(settings, rule, isScanFlat),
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
