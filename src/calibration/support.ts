// Whether what two views share is evidence. Any corner lies on any other, and one bare end of a room on the opposite one.
import { MATCH, matchPatches, type SurfacePair } from "./features/matches.js";
import type { Surface } from "./features/surface.js";
import type { Pose } from "../core/geometry/pose.js";
import { spreadIndices } from "../core/geometry/statistics.js";
import { dot, pointAt, subtract, type Vec3 } from "../core/geometry/vector.js";

/** Counts of the child's patches that lie on the parent's, over all captures. */
export interface Support {
  readonly shared: number;
  /** Those that are left without the three largest planes, which a rigid motion can always lay on three others. */
  readonly beyondCorner: number;
  /** Those that are not on the floor, ceiling or walls of one place: large planes with nothing behind them. */
  readonly beyondShell: number;
}

/** In sides. */
const SHARED_WITHIN = 0.15;
const PLANE = { withinSides: 0.6, leastCosine: 0.7, seeds: 64, leastPatches: 12 };
/** A plane bounds a view when at most this share of the view lies behind it. */
const BEHIND = { share: 0.03, fromSides: 1 };
const CORNER_PLANES = 3;
/** About the side of a box. Of wrong transforms between generated rooms, those with as much also contradict the free space. */
const LEAST = { beyondCorner: 6, beyondShell: 10 };
/** Right transforms stay under 0.006, and under two thirds of what is allowed, on recorded cameras and LiDARs. */
export const MOST_INTRUSION = 0.02;
const INTRUSION_PER_EVIDENCE = 0.07;

interface Patch {
  readonly point: Vec3;
  readonly normal: Vec3;
}

function sharedPatches(pair: SurfacePair, parentFromChild: Pose): Patch[] {
  const matches = matchPatches(pair, parentFromChild);
  const patches: Patch[] = [];
  for (let at = 0; at < matches.length; at += MATCH.size) {
    if (Math.abs(matches[at + MATCH.residual]) > SHARED_WITHIN * pair.map.sideM) continue;
    const patch = matches[at + MATCH.patch];
    patches.push({ point: pointAt(pair.scan.points, patch), normal: pointAt(pair.scan.normals, patch) });
  }
  return patches;
}

function isBounding({ point, normal }: Patch, { points, count, sideM }: Surface): boolean {
  let behind = 0;
  for (let i = 0; i < count; i++)
    if (dot(normal, subtract(pointAt(points, i), point)) < -BEHIND.fromSides * sideM) behind++;
  return behind <= BEHIND.share * count;
}

/** The large planes among the patches, largest first. A patch on an edge goes with the first that it touches. */
function planesOf(patches: readonly Patch[], sideM: number): { seed: Patch; size: number }[] {
  const liesOn = (plane: Patch, { point, normal }: Patch): boolean =>
    Math.abs(dot(plane.normal, normal)) > PLANE.leastCosine &&
    Math.abs(dot(plane.normal, subtract(point, plane.point))) < PLANE.withinSides * sideM;
  const planes = [];
  for (let left = patches; left.length >= PLANE.leastPatches;) {
    const [{ seed, size }] = Array.from(spreadIndices(left.length, PLANE.seeds), (i) => ({
      seed: left[i],
      size: left.filter((patch) => liesOn(left[i], patch)).length,
    })).sort((a, b) => b.size - a.size);
    if (size < PLANE.leastPatches) break;
    planes.push({ seed, size });
    left = left.filter((patch) => !liesOn(seed, patch));
  }
  return planes;
}

const sumOf = (planes: readonly { size: number }[]): number => planes.reduce((sum, { size }) => sum + size, 0);

export function supportOf(pairs: readonly SurfacePair[], parentFromChild: Pose): Support {
  const captures = pairs.map((pair) => {
    const patches = sharedPatches(pair, parentFromChild);
    return { patches, planes: planesOf(patches, pair.scan.sideM), view: pair.scan };
  });
  // All in the child's frame, so that a second capture from the same place adds no plane.
  const all = captures.flatMap(({ patches }) => patches);
  const planes = captures.length > 1 ? planesOf(all, pairs[0].scan.sideM) : captures[0].planes;
  const bounding = captures.flatMap((capture) => capture.planes.filter(({ seed }) => isBounding(seed, capture.view)));
  const ofOnePlace = Math.max(CORNER_PLANES, ...captures.map((capture) => capture.planes.length));
  return {
    shared: all.length,
    beyondCorner: all.length - sumOf(planes.slice(0, CORNER_PLANES)),
    beyondShell: all.length - sumOf(bounding) + sumOf(planes.slice(ofOnePlace)),
  };
}

export function isSupported({ beyondCorner, beyondShell }: Support): boolean {
  return beyondCorner >= LEAST.beyondCorner && beyondShell >= LEAST.beyondShell;
}

/** The share of the surfaces that may stand in free space: the less the evidence, the less may speak against it. */
export function allowedIntrusion({ shared, beyondCorner }: Support): number {
  return Math.min(MOST_INTRUSION, (INTRUSION_PER_EVIDENCE * beyondCorner) / shared);
}
