// The rays that did not end on the map, as shapes for the 3D view.
import {
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  LineBasicMaterial,
  LineSegments,
  Points,
  PointsMaterial,
} from "three";
import type { Vec3 } from "../../core/geometry/vector.js";
import { type Miss, MISSES } from "../data.js";
import { MISS_COLOURS } from "./colours.js";
import { MARK_PX, markPicture, RAY_OPACITY } from "./ray-marks.js";
import type { RayScene, Segment } from "./ray-scene.js";

export type RayShape = Points<BufferGeometry, PointsMaterial> | LineSegments<BufferGeometry, LineBasicMaterial>;

/** A ray behind a wall is what the reader came to see. */
const ON_TOP = { transparent: true, depthTest: false, depthWrite: false, fog: false };
const textures: Partial<Record<Miss, CanvasTexture>> = {};

const geometryOf = (spots: readonly Vec3[]): BufferGeometry =>
  new BufferGeometry().setAttribute("position", new BufferAttribute(Float32Array.from(spots.flat()), 3));

function lines(segments: readonly Segment[], opacity: number): RayShape {
  const material = new LineBasicMaterial({ color: MISS_COLOURS.throughWall, opacity, ...ON_TOP });
  return new LineSegments(geometryOf(segments.flat()), material);
}

function marksOf(miss: Miss, spots: readonly Vec3[]): RayShape {
  const map = (textures[miss] ??= new CanvasTexture(markPicture(miss)));
  return new Points(geometryOf(spots), new PointsMaterial({ map, size: MARK_PX, sizeAttenuation: false, ...ON_TOP }));
}

export function rayShapes({ marks, toWalls, beyondWalls }: RayScene): RayShape[] {
  return [
    lines(toWalls, RAY_OPACITY.toWall),
    lines(beyondWalls, RAY_OPACITY.beyondWall),
    ...MISSES.map((miss) => marksOf(miss, marks[miss])),
  ].map((shape) => Object.assign(shape, { renderOrder: 2, frustumCulled: false }));
}
