// Points that a scan is matched against, with the shape of the surface at each.
import { eigenpairs } from "../geometry/symmetric-matrix.js";
import type { Vec3 } from "../geometry/vector.js";
import type { Heap } from "../wasm/heap.js";
import type { Kernel } from "../wasm/kernel.js";
import { LEAF_BYTES, LEAF_POINTS } from "../wasm/layout.js";

/** A `clump` is a corner or a leg, and a `mass` a thick wall. A `lone` point shows no shape: it may be any part of anything. */
export const SHAPE = { unmeasured: 0, plane: 1, clump: 2, mass: 3, lone: 4 } as const;

/** The floats of one point in `planes`: the normal, the plane's offset along it from the point, and the normal's variance. */
export const PLANE = { normal: 0, offset: 3, variance: 4, size: 5 } as const;

/** Returns lie far apart on a wall that is far away or seen at a slant. */
const WIDENINGS = 3;
/** Across a plane the variance is at most this share of the least along it. */
const THIN_SHARE = 0.2;
/** With less than this share of its variance in a second direction, a patch is one ring of a LiDAR. */
const LINE_SHARE = 0.06;
const MAX_NEIGHBOURS = 48;
/** More than a wall of one cell has, so no ray gets through. */
const MASS_POINTS = 10;

/** The radius of the least patch of a map that shows its shape. */
const PATCH_IN_SPACINGS = { flat: 3.2, solid: 2.5 };

export interface Tree {
  readonly heap: Heap;
  readonly kernel: Kernel;
  /** The address of the leaves, whose coordinates count from `origin`. */
  readonly leaves: number;
  readonly origin: Vec3;
  readonly pointCount: number;
  readonly isFlat: boolean;
}

/** Shapes are measured when a return first meets them, so a large map costs no more than a small one. */
export class Surface {
  readonly planes: Float32Array;
  private readonly shapes: Uint8Array;

  constructor(
    readonly tree: Tree,
    /** The radius of the least patch that shows a shape. */
    private readonly patchM: number,
  ) {
    this.shapes = new Uint8Array(tree.pointCount);
    this.planes = new Float32Array(PLANE.size * tree.pointCount);
  }

  /** The index of a point's x in `heap.f32`. Its y and z are LEAF_POINTS and twice that further on. */
  indexOf(id: number): number {
    return (this.tree.leaves + Math.floor(id / LEAF_POINTS) * LEAF_BYTES) / 4 + (id % LEAF_POINTS);
  }

  shapeOf(id: number): number {
    return (this.shapes[id] ||= this.measure(id));
  }

  private measure(id: number): number {
    for (let widened = 0; widened <= WIDENINGS; widened++) {
      const { count, middle, scatter } = this.patchAround(id, this.patchM * 2 ** widened);
      if (count < (this.tree.isFlat ? 3 : 6)) continue;
      // A flat map is a cut through upright walls, so its normals lie in its plane.
      if (this.tree.isFlat) scatter[8] = scatter[0] + scatter[4];
      const [across, lesser, greater] = eigenpairs(scatter);
      if (lesser.value <= LINE_SHARE * greater.value) continue;
      if (across.value > THIN_SHARE * lesser.value) {
        if (widened > 0) break;
        return count >= MASS_POINTS ? SHAPE.mass : SHAPE.clump;
      }
      const [nx, ny, nz] = across.vector;
      const offsetM = nx * middle[0] + ny * middle[1] + nz * middle[2];
      const variance = across.value / lesser.value / Math.min(count - 2, 8);
      this.planes.set([nx, ny, nz, offsetM, variance], PLANE.size * id);
      return SHAPE.plane;
    }
    return SHAPE.lone;
  }

  /** `middle` counts from the point. */
  private patchAround(id: number, radiusM: number): { count: number; middle: Vec3; scatter: number[] } {
    const { kernel, heap } = this.tree;
    const { f32 } = heap;
    const at = this.indexOf(id);
    const [px, py, pz] = [f32[at], f32[at + LEAF_POINTS], f32[at + 2 * LEAF_POINTS]];
    let found = kernel.gather(px, py, pz, radiusM);
    // The list overflows only in a raw map's densest spots.
    while (found < 0 && radiusM > 1e-3 * this.patchM) found = kernel.gather(px, py, pz, (radiusM /= 2));
    const stride = Math.ceil(found / MAX_NEIGHBOURS);
    let [count, sx, sy, sz, xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let i = 0; i < found; i += stride, count++) {
      const other = this.indexOf(kernel.gatheredId(i));
      const x = f32[other] - px;
      const y = f32[other + LEAF_POINTS] - py;
      const z = f32[other + 2 * LEAF_POINTS] - pz;
      sx += x;
      sy += y;
      sz += z;
      xx += x * x;
      xy += x * y;
      xz += x * z;
      yy += y * y;
      yz += y * z;
      zz += z * z;
    }
    const [mx, my, mz] = [sx / count, sy / count, sz / count];
    [xy, xz, yz] = [xy - sx * my, xz - sx * mz, yz - sy * mz];
    return { count, middle: [mx, my, mz], scatter: [xx - sx * mx, xy, xz, xy, yy - sy * my, yz, xz, yz, zz - sz * mz] };
  }
}

export function mapSurfaceOf(tree: Tree, spacingM: number): Surface {
  return new Surface(tree, PATCH_IN_SPACINGS[tree.isFlat ? "flat" : "solid"] * spacingM);
}
