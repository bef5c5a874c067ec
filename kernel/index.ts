import { JOB_TASK, TASK_BRICKS, TASK_FIT, TASK_NORMALS, TASK_WALK } from "../src/kernel/layout";
import { fitPoints } from "./fit";
import { job } from "./memory";
import { fitNormals } from "./normals";
import { buildBricks } from "./table-build";
import { useTree } from "./tree-query";
import { walkItems } from "./walk";

export { SCRATCH_BYTES, QUERY_SCRATCH_BYTES, useScratch } from "./memory";
export { spreadPoints } from "./spread";
export { fillDirectory } from "./table-build";
export { buildTree } from "./tree-build";
export { gather, gatheredId, lastNearestSquared, nearest, useTree } from "./tree-query";

/** Takes pieces of the job's task until none is left. Any number of threads may call it at once. */
export function runTask(): void {
  useTree();
  const task = <i32>job(JOB_TASK);
  if (task === TASK_NORMALS) fitNormals();
  else if (task === TASK_BRICKS) buildBricks();
  else if (task === TASK_WALK) walkItems();
  else if (task === TASK_FIT) fitPoints();
}
