/** 32 signed bits from a cube's whole-numbered coordinates. It decides which cubes of a large map are surveyed. */
export function cubeHash(x: number, y: number, z: number): number {
  const mixed = Math.imul(x, 0x2c1b3c6d) ^ Math.imul(y, 0x297a2d39) ^ Math.imul(z, 0x61c88647);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
