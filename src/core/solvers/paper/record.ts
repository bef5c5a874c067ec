// Where the paper's solver and its part of the kernel meet: in the last fit's batch of points, which is idle meanwhile.
import type { Rotation } from "../../geometry/rotation.js";
import type { Crew } from "../../wasm/crew.js";
import { FIT_BATCH_POINTS } from "../../wasm/workspace.js";
import { reachOf } from "../../problem/objective.js";
import type { Problem } from "../../problem/problem.js";
import * as L from "./layout.js";

/** How many translation cubes fit behind the record. */
export const QUEUE_ROOM = Math.floor((16 * FIT_BATCH_POINTS - L.QUEUE_OFFSET) / L.CUBE_BYTES);

/** Names the sample, which a `SampleFit` has written, and its rotation. Returns the record's address. */
export function openRecord({ heap, workspace }: Crew, { sampleSize, rule }: Problem, rotation: Rotation): number {
  const record = workspace.fitPoints;
  heap.set(record, L.SAMPLE_POINTS, workspace.samplePoints);
  heap.set(record, L.SAMPLE_COUNT, sampleSize);
  heap.set(record, L.SAMPLE_KEPT, rule.keptCount);
  heap.set(record, L.SAMPLE_REACH, reachOf(rule));
  heap.setAll(record, L.SAMPLE_POSE, rotation);
  return record;
}
