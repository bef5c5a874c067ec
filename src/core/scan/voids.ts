// Chooses spheres that the scan shows to be empty. Like the sample, they favour no place in the map.
import { goldenShare, spreadOrder } from "../geometry/statistics.js";
import { distance, pointAt, type Vec3 } from "../geometry/vector.js";
import type { ScanKind } from "./kind.js";
import { clearanceM, type Part } from "./sights.js";

/** x, y, z, the radius, the depth at which the map's intrusion counts in full, and the weight of its square. */
export const VOID_SIZE = 6;

/** Lengths are in cutoffs. */
interface Style {
  readonly count: number;
  /** How many spots on the rays are tried. */
  readonly spots: number;
  /** The map's walls and the pose are both a little off, so a void keeps clear of what bounds it, and more so far away. */
  readonly slack: number;
  readonly slackPerRange: number;
  readonly leastRadius: number;
  readonly mostRadius: number;
  /** What a narrow void costs when the map fills it, in points that miss. */
  readonly price: number;
}

export type VoidKind = ScanKind | "grid";

/** Mapping clears a grid up to its walls, where a cloud keeps every blurred return. A surface needs few voids to tell places apart. */
const STYLES: Record<VoidKind, Style> = {
  grid: { count: 128, spots: 512, slack: 0.18, slackPerRange: 0.005, leastRadius: 0.14, mostRadius: 1.75, price: 5 },
  flat: { count: 128, spots: 384, slack: 0.45, slackPerRange: 0.005, leastRadius: 0.14, mostRadius: 1.75, price: 4 },
  solid: { count: 32, spots: 96, slack: 0.3, slackPerRange: 0.01, leastRadius: 0.2, mostRadius: 2, price: 16 },
  // Parked cars leave, passing ones leave trails in the map, and crowns grow. So there are many, and each costs little.
  outdoors: { count: 128, spots: 768, slack: 0.42, slackPerRange: 0.01, leastRadius: 0.2, mostRadius: 1, price: 7 },
};
/** About a laser's housing and bumper. */
const SENSOR_RADIUS = { inCutoffs: 0.4, mostM: 0.1 };
/** A narrow gap needs all of its room for a void. A wide one can spare some for the blur of the map's walls. */
const RADIUS_SHARE = 0.88;
/** In cutoffs, and as a share of the radius. */
const DEPTH = { most: 0.8, ofRadius: 0.6 };
/** In cutoffs: no void is centred within this of a larger one's surface, or within the second of its centre. */
const APART = { fromSurface: 0.17, fromCentre: 0.35 };
/** A wall across open space enters many voids, and a chair that has gone enters one. So a void wider than this costs less. */
const NARROW = { radius: 0.35, power: 0.7 };

interface Spot {
  readonly centre: Vec3;
  readonly radiusM: number;
}

export interface VoidRequest {
  readonly kind: VoidKind;
  readonly cutoffM: number;
  /** The ends of the rays to follow, in the scan's frame, and the part of each. */
  readonly sample: Float64Array;
  readonly parts: readonly Part[];
  /** Also follows the rays of parts that do not look like a view. */
  readonly trustsAll: boolean;
}

export function voidKindOf(scanKind: ScanKind, isGrid: boolean): VoidKind {
  return scanKind === "flat" && isGrid ? "grid" : scanKind;
}

/** How far from what bounds the empty space a surface must stand, to contradict the scan. */
export function slackM(kind: VoidKind, cutoffM: number, rangeM: number): number {
  const { slack, slackPerRange } = STYLES[kind];
  return slack * cutoffM + slackPerRange * rangeM;
}

/** At even steps along all the rays laid end to end, each with the radius that is empty around it. */
function emptySpots({ kind, cutoffM, sample, parts, trustsAll }: VoidRequest, style: Style): Spot[] {
  const lengthsM = parts.map(({ origin, sight }, ray) =>
    trustsAll || sight?.isView ? distance(pointAt(sample, ray), origin) : 0,
  );
  const stepM = lengthsM.reduce((sum, lengthM) => sum + lengthM, 0) / style.spots;
  const isLaser = kind === "grid" || kind === "flat";
  // No wall runs through the sensor itself, though its rays meet there and leave no room between them.
  const spots = [...new Set(parts.filter((_, ray) => isLaser && lengthsM[ray] > 0))].map(({ origin }) => ({
    centre: origin,
    radiusM: Math.min(SENSOR_RADIUS.inCutoffs * cutoffM, SENSOR_RADIUS.mostM),
  }));
  for (let ray = 0; ray < parts.length; ray++) {
    const { origin } = parts[ray];
    for (let rangeM = stepM * goldenShare(ray + 1); rangeM < lengthsM[ray]; rangeM += stepM) {
      const along = (axis: number): number =>
        origin[axis] + ((sample[3 * ray + axis] - origin[axis]) * rangeM) / lengthsM[ray];
      const centre: Vec3 = [along(0), along(1), along(2)];
      const spareM = slackM(kind, cutoffM, rangeM);
      const mostM = style.mostRadius * cutoffM;
      const roomM = clearanceM(parts[ray], centre, 1.01 * (mostM / RADIUS_SHARE + spareM)) - spareM;
      const radiusM = Math.min(mostM, RADIUS_SHARE * roomM);
      if (radiusM >= style.leastRadius * cutoffM) spots.push({ centre, radiusM });
    }
  }
  return spots;
}

/** The widest, as a rule. But the middle of a street is empty all along it, so outdoors it is those beside something. */
function bestFirst(spots: Spot[], { kind, cutoffM }: VoidRequest): Spot[] {
  if (kind !== "outdoors") return spots.sort((a, b) => b.radiusM - a.radiusM);
  return spreadOrder(spots.filter(({ radiusM }) => radiusM < STYLES[kind].mostRadius * cutoffM));
}

/** VOID_SIZE numbers for each, in the scan's frame. */
export function chooseVoids(request: VoidRequest): Float64Array {
  const { cutoffM, parts } = request;
  const style = STYLES[request.kind];
  const voids = new Float64Array(VOID_SIZE * style.count);
  let end = 0;
  const isTaken = (x: number, y: number, z: number): boolean => {
    for (let at = 0; at < end; at += VOID_SIZE) {
      const apartM = Math.max(voids[at + 3] + APART.fromSurface * cutoffM, APART.fromCentre * cutoffM);
      if ((x - voids[at]) ** 2 + (y - voids[at + 1]) ** 2 + (z - voids[at + 2]) ** 2 < apartM * apartM) return true;
    }
    return false;
  };
  for (const { centre, radiusM } of bestFirst(emptySpots(request, style), request)) {
    if (end === voids.length) break;
    if (isTaken(centre[0], centre[1], centre[2])) continue;
    const depthM = Math.min(DEPTH.most * cutoffM, DEPTH.ofRadius * radiusM);
    const price = style.price * Math.min(1, (NARROW.radius * cutoffM) / radiusM) ** NARROW.power;
    voids.set([...centre, radiusM, depthM, (price * (cutoffM / depthM) ** 2) / parts.length], end);
    end += VOID_SIZE;
  }
  return voids.slice(0, end);
}
