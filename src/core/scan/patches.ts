import type { Crew } from "../wasm/crew.js";

/** Points grouped around farthest-point seeds. Patches are numbered so that any first few already span the cloud. */
export interface Patches {
  readonly count: number;
  readonly patchOf: Int32Array;
  readonly sizes: Int32Array;
  /** x, y and z of each patch's centroid. */
  readonly centres: Float64Array;
}

export interface Spread {
  readonly wanted: number;
  /** Once there are `least`, no more are made where the seeds would be nearer to each other than `apartM`. */
  readonly least?: number;
  readonly apartM?: number;
  /** Patches are smaller, and so more numerous, where these are greater. They scale squared distances, `apartM` too. */
  readonly weights?: Float32Array;
}

export function divideIntoPatches({ heap, kernel, workspace }: Crew, points: Float64Array, spread: Spread): Patches {
  const { wanted, least = wanted, apartM = 0, weights } = spread;
  const total = points.length / 3;
  const padded = 64 * Math.ceil(total / 64);
  const columns = heap.f32.subarray(workspace.candidateColumns / 4);
  for (let i = 0; i < padded; i++) {
    const from = Math.min(i, total - 1);
    columns[i] = points[3 * from] - points[0];
    columns[padded + i] = points[3 * from + 1] - points[1];
    columns[2 * padded + i] = points[3 * from + 2] - points[2];
    columns[3 * padded + i] = weights ? weights[from] : 1;
  }
  const count = kernel.spreadPoints(workspace.candidateColumns, padded, wanted, least, apartM ** 2);
  const owners = workspace.candidateColumns / 4 + 5 * padded;
  const patchOf = heap.i32.slice(owners, owners + total);
  const sizes = new Int32Array(count);
  const centres = new Float64Array(3 * count);
  for (let i = 0; i < total; i++) {
    for (let axis = 0; axis < 3; axis++) centres[3 * patchOf[i] + axis] += points[3 * i + axis];
    sizes[patchOf[i]]++;
  }
  for (let i = 0; i < centres.length; i++) centres[i] /= sizes[Math.floor(i / 3)];
  return { count, patchOf, sizes, centres };
}

/** The points' indices, patch by patch. In that order they are divided again much sooner. */
export function orderByPatch({ count, patchOf, sizes }: Patches): Int32Array {
  const next = new Int32Array(count);
  for (let patch = 1; patch < count; patch++) next[patch] = next[patch - 1] + sizes[patch - 1];
  const order = new Int32Array(patchOf.length);
  for (let i = 0; i < patchOf.length; i++) order[next[patchOf[i]]++] = i;
  return order;
}

/** The index of each patch's most central point. The seeds themselves would be the scan's edges and its noise. */
export function centralPoints(points: Float64Array, { count, patchOf, centres }: Patches): Int32Array {
  const chosen = new Int32Array(count);
  const offCentre = new Float64Array(count).fill(Infinity);
  for (let i = 0; i < patchOf.length; i++) {
    const patch = patchOf[i];
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) squared += (points[3 * i + axis] - centres[3 * patch + axis]) ** 2;
    if (squared < offCentre[patch]) {
      offCentre[patch] = squared;
      chosen[patch] = i;
    }
  }
  return chosen;
}
