// All that the kernel exports; src/core/wasm/kernel.ts is its type on the other side.
import { JOB_TASK, TASK_BRICKS, TASK_FIT, TASK_NORMALS, TASK_PACK, TASK_WALK } from "../src/core/wasm/layout";
import { fitPoints } from "./fit/fit";
import { job } from "./memory";
import { fitNormals } from "./map/normals";
import { measureBricks } from "./map/table-build";
import { packBricks } from "./map/table-pack";
import { useTree } from "./map/tree-query";
import { walkItems } from "./walk/walk";

export { SCRATCH_BYTES, QUERY_SCRATCH_BYTES, useScratch } from "./memory";
export { matchSample } from "./paper/icp";
export { advanceTranslations, beginTranslations } from "./paper/translations";
export { filledDistance } from "./map/solid";
export { spreadPoints } from "./fit/spread";
export { fillDirectory } from "./map/table-pack";
export { buildTree } from "./map/tree-build";
export { gather, gatheredId, lastNearestSquared, nearest, useLeaves, useTree } from "./map/tree-query";

/** Takes pieces of the job's task until none is left. Any number of threads may call it at once. */
export function runTask(): void {
  useTree();
  const task = <i32>job(JOB_TASK);
  if (task === TASK_NORMALS) fitNormals();
  else if (task === TASK_BRICKS) measureBricks();
  else if (task === TASK_PACK) packBricks();
  else if (task === TASK_WALK) walkItems();
  else if (task === TASK_FIT) fitPoints();
}

// The bounds one by one, so that tests can hold each against its claim.
export { useReach } from "./map/candidates";
export { measureByCorners } from "./bounds/corner-table";
export { measureExactly } from "./bounds/distances";
export { weighBox } from "./walk/exact-box";
export { prepareField } from "./map/field";
export { firstOrderBound, middleCost, reachesThreshold, secondOrderLoss } from "./bounds/exact-bound";
export { isLatticeWhole, suitsLattice } from "./bounds/lattice";
export { nodeCost, partLoss, partsUnderThreshold, weighLosses } from "./bounds/lattice-bound";
export { POINTS } from "./memory";
export { boundCube, turnSample } from "./paper/bounds";
export { SQUARED_DISTANCES } from "./bounds/placed-points";
export { isByCorners } from "./bounds/probe";
export { boundChildren, prepareReadings } from "./bounds/table-bound";
export { chord, loadTurn } from "./bounds/turn";
export { quickVoidFloor, turnVoids, voidFloor, voidGain, weighVoids } from "./bounds/void-bound";
