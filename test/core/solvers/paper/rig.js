// The paper's part of the kernel, on a rig of test/kernel/rig.js.
import { SampleFit } from "../../../../dist/core/icp/sample-fit.js";
import { DistanceTransform } from "../../../../dist/core/solvers/paper/distance-transform.js";
import * as L from "../../../../dist/core/solvers/paper/layout.js";
import { openRecord } from "../../../../dist/core/solvers/paper/record.js";

export function loadSample({ crew, query }, problem) {
  return new SampleFit(crew, query, problem);
}

/** In the arena's upper half, clear of what the tests' walkers write, and over the transform before. */
export function buildTransform({ heap, crew, query }, side, isOver = () => false) {
  const { arena, arenaBytes } = crew.workspace;
  const room = new Uint16Array(heap.bytes.buffer, arena + arenaBytes / 2, side ** 3);
  const transform = new DistanceTransform(query, room, side);
  while (!transform.build(isOver));
  return transform;
}

/** Sets a list of points before the kernel as they are. Returns the record. */
export function recordOf(rig, points, rule, rotation) {
  const sample = Float64Array.from(points.flat());
  const problem = { sample, sampleSize: points.length, rule, extent: { rmsRadiusM: 1 }, map: rig.map };
  loadSample(rig, problem);
  return openRecord(rig.crew, problem, rotation);
}

/** The floor of one translation cube. Its sums are left at `limit`. */
export function kernelFloor(rig, points, rule, cube) {
  const { distances, rotation, centre, uncertainty = 0, radiusM = 0, errorM = distances.errorM, limit = 1e30 } = cube;
  const { heap, kernel } = rig;
  const record = recordOf(rig, points, rule, rotation);
  distances.writeTo(heap, record);
  heap.set(record, L.INNER_UNCERTAINTY, uncertainty);
  heap.set(record, L.INNER_ERROR, errorM);
  kernel.turnSample(record);
  return kernel.boundCube(...centre, radiusM, limit, limit);
}
