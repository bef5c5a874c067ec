// Small dense symmetric matrices, stored whole by rows.

/** Solves `matrix * x = right` by Cholesky's method. The matrix must be positive definite. */
export function solveSymmetric(matrix: ArrayLike<number>, right: ArrayLike<number>): number[] {
  const n = right.length;
  const lower = new Array<number>(n * n).fill(0);
  const x = new Array<number>(n).fill(0);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * n + j];
      for (let k = 0; k < j; k++) sum -= lower[i * n + k] * lower[j * n + k];
      lower[i * n + j] = i === j ? Math.sqrt(sum) : sum / lower[j * n + j];
    }
    x[i] = right[i];
    for (let k = 0; k < i; k++) x[i] -= lower[i * n + k] * x[k];
    x[i] /= lower[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i] -= lower[k * n + i] * x[k];
    x[i] /= lower[i * n + i];
  }
  return x;
}

export interface Eigenpair {
  readonly value: number;
  readonly vector: readonly number[];
}

const MAX_JACOBI_SWEEPS = 30;

/** By Jacobi's rotations, least value first. */
export function eigenpairs(matrix: ArrayLike<number>): Eigenpair[] {
  const n = Math.round(Math.sqrt(matrix.length));
  const a = Array.from(matrix);
  const vectors = a.map((_, i): number => (i % (n + 1) === 0 ? 1 : 0));
  const mix = (values: number[], p: number, q: number, step: number, cos: number, sin: number): void => {
    for (let k = 0; k < n * step; k += step) {
      const held = values[p + k];
      values[p + k] = cos * held - sin * values[q + k];
      values[q + k] = sin * held + cos * values[q + k];
    }
  };
  for (let sweep = 0, isDiagonal = false; !isDiagonal && sweep < MAX_JACOBI_SWEEPS; sweep++) {
    isDiagonal = true;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (Math.abs(a[p * n + q]) <= 1e-14 * (Math.abs(a[p * n + p]) + Math.abs(a[q * n + q]))) continue;
        isDiagonal = false;
        const angle = 0.5 * Math.atan((2 * a[p * n + q]) / (a[q * n + q] - a[p * n + p]));
        const cos = Math.cos(angle);
        const sin = Math.sin(angle);
        mix(a, p * n, q * n, 1, cos, sin);
        mix(a, p, q, n, cos, sin);
        mix(vectors, p * n, q * n, 1, cos, sin);
      }
    }
  }
  return Array.from({ length: n }, (_, i) => ({ value: a[i * n + i], vector: vectors.slice(i * n, i * n + n) })).sort(
    (first, second) => first.value - second.value,
  );
}
