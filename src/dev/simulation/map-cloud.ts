import { pointAt, type Points, type Vec3 } from "../../core/geometry/vector.js";
import type { Solid, Vec2 } from "./solid.js";
import { isOpenSpace, type World } from "./world.js";

/** A surface is mapped when there is air this far in front of it. */
const AIR_GAP_M = 0.005;

/** A point of a solid's outline in plan view, and the point in the air before it. */
interface OutlinePoint {
  readonly at: Vec2;
  readonly before: Vec2;
}

/** Every surface that faces a room's air, with points at most `spacingM` apart along rows and columns. */
export function mapCloud(world: World, spacingM: number): Float64Array {
  const points: number[] = [];
  const keep = (point: Vec3, before: Vec3): void => {
    if (isOpenSpace(world, before)) points.push(...point);
  };
  for (const solid of world.solids) {
    const [middleZ, halfZ] = [solid.centre[2], solid.halfSizeM[2]];
    const heights = steps(halfZ, spacingM).map((z) => middleZ + z);
    for (const { at, before } of outline(solid, spacingM)) for (const z of heights) keep([...at, z], [...before, z]);
    for (const at of lid(solid, spacingM)) {
      for (const sign of [-1, 1]) keep([...at, middleZ + sign * halfZ], [...at, middleZ + sign * (halfZ + AIR_GAP_M)]);
    }
  }
  return Float64Array.from(points);
}

/** What a level laser at `heightM` can hit, laid at z = 0 like an occupancy grid. */
export function mapSlice(world: World, heightM: number, spacingM: number): Float64Array {
  const points = world.solids
    .filter((solid) => Math.abs(heightM - solid.centre[2]) <= solid.halfSizeM[2])
    .flatMap((solid) => outline(solid, spacingM))
    .filter(({ before }) => isOpenSpace(world, [...before, heightM]))
    .flatMap(({ at }) => [...at, 0]);
  return Float64Array.from(points);
}

/** A map that lacks part of the world: the points for which `isMapped` holds. */
export function cutCloud(points: Points, isMapped: (point: Vec3) => boolean): Float64Array {
  const kept: number[] = [];
  for (let i = 0; i < points.length / 3; i++) {
    const point = pointAt(points, i);
    if (isMapped(point)) kept.push(...point);
  }
  return Float64Array.from(kept);
}

/** The middles of equal steps from -half to half. They are symmetric, so a symmetric world has a symmetric map. */
function steps(half: number, spacing: number): number[] {
  const count = Math.max(1, Math.ceil((2 * half) / spacing - 1e-9));
  return Array.from({ length: count }, (_, i) => half * ((2 * i + 1) / count - 1));
}

function inPlan({ centre, cosYaw, sinYaw }: Solid, u: number, v: number): Vec2 {
  return [centre[0] + cosYaw * u - sinYaw * v, centre[1] + sinYaw * u + cosYaw * v];
}

function outline(solid: Solid, spacingM: number): OutlinePoint[] {
  const [halfU, halfV] = solid.halfSizeM;
  const facing = (u: number, v: number, normalU: number, normalV: number): OutlinePoint => ({
    at: inPlan(solid, u, v),
    before: inPlan(solid, u + AIR_GAP_M * normalU, v + AIR_GAP_M * normalV),
  });
  if (solid.shape === "cylinder") {
    return steps(Math.PI, spacingM / halfU).map((angleRad) => {
      const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
      return facing(halfU * cos, halfU * sin, cos, sin);
    });
  }
  return [-1, 1].flatMap((sign) => [
    ...steps(halfU, spacingM).map((u) => facing(u, sign * halfV, 0, sign)),
    ...steps(halfV, spacingM).map((v) => facing(sign * halfU, v, sign, 0)),
  ]);
}

function lid(solid: Solid, spacingM: number): Vec2[] {
  const [halfU, halfV] = solid.halfSizeM;
  return steps(halfU, spacingM).flatMap((u) =>
    steps(halfV, spacingM)
      .filter((v) => solid.shape === "box" || Math.hypot(u, v) <= halfU)
      .map((v) => inPlan(solid, u, v)),
  );
}
