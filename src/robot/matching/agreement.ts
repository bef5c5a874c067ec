// What became of a scan's rays at one pose. Unlike the search's voids it follows whole rays, since it bounds nothing.
import { type Pose, transformPoint, transformPoints } from "../../core/geometry/pose.js";
import { thinPoints } from "../../core/geometry/statistics.js";
import { add, distance, dot, pointAt, scale, subtract, type Vec3 } from "../../core/geometry/vector.js";
import { LEAF_POINTS } from "../../core/wasm/layout.js";
import { CELL } from "../../core/map/grid.js";
import { stateAt } from "../../core/map/known-cells.js";
import { LEAST_KEPT_SHARE } from "../../core/map/vertical.js";
import type { Scene } from "../../core/map/scene.js";
import type { Agreement } from "./shares.js";
import type { Sketch } from "./sketch.js";
import { PLANE, SHAPE } from "../../core/map/surface.js";

const MAX_RAYS = { flat: 256, solid: 192 };
/** A ray that crosses a surface comes within this many spacings of one of its points. */
const TOUCH_IN_SPACINGS = 0.8;
/** A wider look into the tree costs more than the steps that it saves. */
const STRIDE_IN_CUTOFFS = 6;
/** How far behind a return a cloud is searched for what it hides. */
const BEHIND_IN_CUTOFFS = 30;

/**
 * Whether the segment crosses a surface, with both its ends well clear of it. A ray that grazes a wall ends near that
 * wall's plane, so it is innocent. Positions count from the tree's origin.
 */
function isBlocked({ surface, spacingM }: Scene, from: Vec3, to: Vec3, cutoffM: number): boolean {
  const { planes, tree } = surface;
  const { f32 } = tree.heap;
  const lengthM = distance(from, to);
  const [ux, uy, uz] = scale(subtract(to, from), 1 / lengthM);
  const touchM = TOUCH_IN_SPACINGS * spacingM;
  const strideM = STRIDE_IN_CUTOFFS * cutoffM;
  for (let alongM = cutoffM, id = -1; alongM < lengthM - cutoffM;) {
    id = tree.kernel.nearest(from[0] + alongM * ux, from[1] + alongM * uy, from[2] + alongM * uz, strideM ** 2, id);
    const clearM = id < 0 ? strideM : Math.sqrt(tree.kernel.lastNearestSquared());
    alongM += Math.max(clearM - touchM / 2, touchM / 2);
    if (clearM > touchM) continue;
    const shape = surface.shapeOf(id);
    if (shape === SHAPE.mass && lengthM - alongM > 2 * cutoffM) return true;
    if (shape !== SHAPE.plane) continue;
    const [at, plane] = [surface.indexOf(id), PLANE.size * id];
    const [nx, ny, nz] = [planes[plane], planes[plane + 1], planes[plane + 2]];
    const fromM =
      nx * (from[0] - f32[at]) + ny * (from[1] - f32[at + LEAF_POINTS]) + nz * (from[2] - f32[at + 2 * LEAF_POINTS]);
    const toM = fromM + lengthM * (nx * ux + ny * uy + nz * uz);
    if (fromM * toM < 0 && Math.abs(toM) > cutoffM && Math.abs(fromM) > cutoffM / 2) return true;
  }
  return false;
}

function fateOf(scene: Scene, sensor: Vec3, end: Vec3, cutoffM: number): keyof Agreement {
  const { cells, surface } = scene;
  const { kernel, origin } = surface.tree;
  const toward = (metres: number): Vec3 => add(end, scale(subtract(end, sensor), metres / distance(end, sensor)));
  if (kernel.nearest(end[0], end[1], end[2], (cutoffM / 2) ** 2, -1) >= 0) {
    // The back of a mapped wall is a surface that the map has never seen.
    const isFromBehind = (metres: number): boolean => stateAt(cells!, add(toward(-metres), origin)) === CELL.unknown;
    return cells?.hasFree && isFromBehind(cutoffM) && isFromBehind(2 * cutoffM) ? "unknown" : "onMap";
  }
  if (isBlocked(scene, sensor, end, cutoffM)) return "throughWall";
  if (cells?.hasFree) return stateAt(cells, add(end, origin)) === CELL.free ? "hidden" : "unknown";
  return isBlocked(scene, toward(-cutoffM), toward(BEHIND_IN_CUTOFFS * cutoffM), cutoffM) ? "hidden" : "unknown";
}

/** Whether a return lies above the whole map or below it, as where its ceiling or its floor was cut away. */
function isBeyond({ span, surface }: Scene, end: Vec3): boolean {
  if (!span) return false;
  const heightM = dot(span.up, add(end, surface.tree.origin));
  return heightM < span.heightsM[0] || heightM > span.heightsM[1];
}

export function agreementAt(scene: Scene, sketch: Sketch, pose: Pose): Agreement {
  const local = { ...pose, translation: subtract(pose.translation, scene.surface.tree.origin) };
  const keptShare = (3 * MAX_RAYS[sketch.isFlat ? "flat" : "solid"]) / sketch.sample.length;
  const rays = { onMap: 0, hidden: 0, unknown: 0, throughWall: 0 };
  let [count, beyond] = [0, 0];
  for (const { sensor, sample } of sketch.rays) {
    const from = transformPoint(local, sensor);
    const ends = transformPoints(local, thinPoints(sample, Math.max(1, Math.round((keptShare * sample.length) / 3))));
    for (let i = 0; i < ends.length / 3; i++, count++) {
      const fate = fateOf(scene, from, pointAt(ends, i), sketch.cutoffM);
      rays[fate]++;
      if (fate === "unknown" && isBeyond(scene, pointAt(ends, i))) beyond++;
    }
  }
  // They are no part of the view, unless they are most of it.
  if (count - beyond >= LEAST_KEPT_SHARE * count) [rays.unknown, count] = [rays.unknown - beyond, count - beyond];
  const { onMap, hidden, unknown, throughWall } = rays;
  return { onMap: onMap / count, hidden: hidden / count, unknown: unknown / count, throughWall: throughWall / count };
}
