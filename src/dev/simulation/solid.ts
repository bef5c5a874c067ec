import type { Vec3 } from "../../core/geometry/vector.js";

/** A place in plan view, in metres. */
export type Vec2 = readonly [x: number, y: number];

/** A box or a cylinder that stands upright, turned about the vertical. */
export interface Solid {
  readonly shape: "box" | "cylinder";
  readonly centre: Vec3;
  /** Along its own axes. For a cylinder, the first two are its radius. */
  readonly halfSizeM: Vec3;
  readonly cosYaw: number;
  readonly sinYaw: number;
}

/** `foot` is the middle of its underside. */
export function box(foot: Vec3, [x, y, z]: Vec3, yawRad = 0): Solid {
  return {
    shape: "box",
    centre: [foot[0], foot[1], foot[2] + z / 2],
    halfSizeM: [x / 2, y / 2, z / 2],
    cosYaw: Math.cos(yawRad),
    sinYaw: Math.sin(yawRad),
  };
}

export function boxBetween(min: Vec3, max: Vec3): Solid {
  const foot: Vec3 = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, min[2]];
  return box(foot, [max[0] - min[0], max[1] - min[1], max[2] - min[2]]);
}

export function cylinder(foot: Vec3, radiusM: number, heightM: number): Solid {
  return { ...box(foot, [2 * radiusM, 2 * radiusM, heightM]), shape: "cylinder" };
}

/** The solids turned about the origin, then shifted. */
export function placed(solids: readonly Solid[], [x, y]: Vec2, yawRad = 0): Solid[] {
  const [cos, sin] = [Math.cos(yawRad), Math.sin(yawRad)];
  return solids.map((solid) => {
    const [cx, cy, cz] = solid.centre;
    return {
      ...solid,
      centre: [x + cos * cx - sin * cy, y + sin * cx + cos * cy, cz],
      cosYaw: cos * solid.cosYaw - sin * solid.sinYaw,
      sinYaw: sin * solid.cosYaw + cos * solid.sinYaw,
    };
  });
}

/** The distance in plan view to the solid's footprint; zero inside it. */
export function planDistanceM({ shape, centre, halfSizeM, cosYaw, sinYaw }: Solid, x: number, y: number): number {
  const dx = x - centre[0];
  const dy = y - centre[1];
  if (shape === "cylinder") return Math.max(0, Math.sqrt(dx * dx + dy * dy) - halfSizeM[0]);
  const beyondX = Math.max(0, Math.abs(cosYaw * dx + sinYaw * dy) - halfSizeM[0]);
  const beyondY = Math.max(0, Math.abs(cosYaw * dy - sinYaw * dx) - halfSizeM[1]);
  return Math.sqrt(beyondX * beyondX + beyondY * beyondY);
}

export function contains(solid: Solid, point: Vec3): boolean {
  return Math.abs(point[2] - solid.centre[2]) <= solid.halfSizeM[2] && planDistanceM(solid, point[0], point[1]) === 0;
}

/** Half the sides of the axis-aligned box around the solid. */
export function halfExtentM({ shape, halfSizeM, cosYaw, sinYaw }: Solid): Vec3 {
  if (shape === "cylinder") return halfSizeM;
  const [[x, y, z], cos, sin] = [halfSizeM, Math.abs(cosYaw), Math.abs(sinYaw)];
  return [cos * x + sin * y, sin * x + cos * y, z];
}

/** Stands in for a direction's zero component, so that no slab test multiplies zero by infinity. */
export const NEXT_TO_ZERO = 1e-30;

/** How many times `direction` the ray travels until it enters the solid: 0 from inside, infinity for a miss. */
export function entryAlong({ shape, centre, halfSizeM, cosYaw, sinYaw }: Solid, origin: Vec3, direction: Vec3): number {
  const x = origin[0] - centre[0];
  const y = origin[1] - centre[1];
  const dx = direction[0];
  const dy = direction[1];
  const perZ = 1 / (direction[2] || NEXT_TO_ZERO);
  const middleZ = (centre[2] - origin[2]) * perZ;
  const halfZ = halfSizeM[2] * Math.abs(perZ);
  let enter = Math.max(0, middleZ - halfZ);
  let leave = middleZ + halfZ;
  if (shape === "box") {
    const perU = 1 / (cosYaw * dx + sinYaw * dy || NEXT_TO_ZERO);
    const perV = 1 / (cosYaw * dy - sinYaw * dx || NEXT_TO_ZERO);
    const middleU = -(cosYaw * x + sinYaw * y) * perU;
    const middleV = -(cosYaw * y - sinYaw * x) * perV;
    const halfU = halfSizeM[0] * Math.abs(perU);
    const halfV = halfSizeM[1] * Math.abs(perV);
    enter = Math.max(enter, middleU - halfU, middleV - halfV);
    leave = Math.min(leave, middleU + halfU, middleV + halfV);
  } else {
    const a = dx * dx + dy * dy || NEXT_TO_ZERO;
    const b = x * dx + y * dy;
    const discriminant = b * b - a * (x * x + y * y - halfSizeM[0] * halfSizeM[0]);
    if (discriminant < 0) return Infinity;
    const root = Math.sqrt(discriminant);
    enter = Math.max(enter, (-b - root) / a);
    leave = Math.min(leave, (-b + root) / a);
  }
  return enter <= leave ? enter : Infinity;
}
