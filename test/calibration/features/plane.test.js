import t from "tap";
import { Plane } from "../../../dist/calibration/features/plane.js";
import { MOMENTS, Voxels } from "../../../dist/core/geometry/voxels.js";
import { transformPoints } from "../../../dist/core/geometry/pose.js";
import { gaussian, randomRotation, seededRandom } from "../../../dist/core/geometry/random.js";
import { centroid } from "../../../dist/core/geometry/statistics.js";
import { eigenpairs } from "../../../dist/core/geometry/symmetric-matrix.js";
import { dot } from "../../../dist/core/geometry/vector.js";

t.test("the closed form agrees with Jacobi's method", async (t) => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 20; trial++) {
    const spread = [1, 0.2 + random(), 0.1 * random()];
    const flat = Float64Array.from({ length: 90 }, (_, i) => spread[i % 3] * gaussian(random));
    const points = transformPoints({ rotation: randomRotation(random), translation: [5, -3, 2] }, flat);
    const middle = centroid(points);
    const covariance = new Float64Array(9);
    for (let at = 0; at < 90; at += 3) {
      const offset = middle.map((mean, axis) => points[at + axis] - mean);
      for (let k = 0; k < 9; k++) covariance[k] += (offset[k % 3] * offset[Math.floor(k / 3)]) / 30;
    }
    const [plane, sums, expected] = [new Plane(), new Float64Array(MOMENTS), eigenpairs(covariance)];
    Voxels.of(points, 10).coarser.sumAround(0, 0, 0, sums);
    plane.fit(sums);
    const errors = [plane.least, plane.middle, plane.most].map((value, i) => value - expected[i].value);
    errors.push(1 - Math.abs(dot([plane.nx, plane.ny, plane.nz], expected[0].vector)));
    t.ok(Math.hypot(...errors) < 1e-9);
  }
});
