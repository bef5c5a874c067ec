/** A plane through some points, with their variances along its normal and along its two axes, least first. */
export class Plane {
  x = 0.5;
  y = 0.5;
  z = 0.5;
  nx = 0.5;
  ny = 0.5;
  nz = 0.5;
  least = 0.5;
  middle = 0.5;
  most = 0.5;

  /** From moments laid out as in `Voxels`, in closed form. Returns false when the points fix no normal. */
  fit(sums: Float64Array): boolean {
    const n = sums[0];
    const x = (this.x = sums[1] / n);
    const y = (this.y = sums[2] / n);
    const z = (this.z = sums[3] / n);
    const mean = ((sums[4] + sums[7] + sums[9]) / n - x * x - y * y - z * z) / 3;
    let a = sums[4] / n - x * x - mean;
    let d = sums[7] / n - y * y - mean;
    let f = sums[9] / n - z * z - mean;
    const b = sums[5] / n - x * y;
    const c = sums[6] / n - x * z;
    const e = sums[8] / n - y * z;
    const spread = Math.sqrt((a * a + d * d + f * f + 2 * (b * b + c * c + e * e)) / 6);
    const determinant = a * (d * f - e * e) - b * (b * f - e * c) + c * (b * e - d * c);
    const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * spread * spread * spread)))) / 3;
    const lowest = 2 * spread * Math.cos(angle + (2 * Math.PI) / 3);
    this.least = Math.max(0, mean + lowest);
    this.most = mean + 2 * spread * Math.cos(angle);
    this.middle = 3 * mean - this.least - this.most;

    // Less its least eigenvalue the matrix has rank two, so each column of its adjugate lies along the normal.
    a -= lowest;
    d -= lowest;
    f -= lowest;
    const xx = d * f - e * e;
    const yy = a * f - c * c;
    const zz = a * d - b * b;
    const xy = c * e - b * f;
    const xz = b * e - c * d;
    const yz = b * c - a * e;
    const column = xx >= yy && xx >= zz ? 0 : yy >= zz ? 1 : 2;
    const nx = column === 0 ? xx : column === 1 ? xy : xz;
    const ny = column === 0 ? xy : column === 1 ? yy : yz;
    const nz = column === 0 ? xz : column === 1 ? yz : zz;
    const length = Math.sqrt(nx * nx + ny * ny + nz * nz);
    this.nx = nx / length;
    this.ny = ny / length;
    this.nz = nz / length;
    return length > 0;
  }
}
