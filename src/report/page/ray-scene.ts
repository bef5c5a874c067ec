// The rays of one pose that did not end on the map, in the view's frame.
import { type Pose, transformPoints } from "../../core/geometry/pose.js";
import { pointAt, type Vec3 } from "../../core/geometry/vector.js";
import { type Miss, type ShownRays, SPOTS_PER_MISS } from "../data.js";
import { unpackPoints } from "../packed-points.js";

export type Segment = readonly [from: Vec3, to: Vec3];

export interface RayScene {
  /** Where a return lies, or where a ray meets the wall that it goes through. */
  readonly marks: Record<Miss, Vec3[]>;
  /** The two parts of each ray that goes through a wall. */
  readonly toWalls: Segment[];
  readonly beyondWalls: Segment[];
}

export function rayScene(viewFromScan: Pose, rays: ShownRays | undefined): RayScene {
  const scene: RayScene = { marks: { throughWall: [], hidden: [], unknown: [] }, toWalls: [], beyondWalls: [] };
  if (!rays?.spots) return scene;
  const spots = transformPoints(viewFromScan, unpackPoints(rays.spots));
  let at = 0;
  for (const { miss, drawnCount } of rays.groups) {
    for (let i = 0; i < drawnCount; i++, at += SPOTS_PER_MISS[miss]) {
      const mark = pointAt(spots, miss === "throughWall" ? at + 1 : at);
      scene.marks[miss].push(mark);
      if (miss !== "throughWall") continue;
      scene.toWalls.push([pointAt(spots, at), mark]);
      scene.beyondWalls.push([mark, pointAt(spots, at + 2)]);
    }
  }
  return scene;
}
