import { JOB_TASK, TASK_BRICKS, TASK_FIT, TASK_NORMALS, TASK_PACK, TASK_WALK } from "../src/kernel/layout";
import { fitPoints } from "./fit";
import { job } from "./memory";
import { fitNormals } from "./normals";
import { measureBricks } from "./table-build";
import { packBricks } from "./table-pack";
import { useTree } from "./tree-query";
import { walkItems } from "./walk";

export { SCRATCH_BYTES, QUERY_SCRATCH_BYTES, useScratch } from "./memory";
export { matchSample } from "./paper-icp";
export { advanceTranslations, beginTranslations } from "./paper-translations";
export { filledDistance } from "./solid";
export { spreadPoints } from "./spread";
export { fillDirectory } from "./table-pack";
export { buildTree } from "./tree-build";
export { gather, gatheredId, lastNearestSquared, nearest, useLeaves, useTree } from "./tree-query";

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
export { useReach } from "./candidates";
export { measureByCorners } from "./corner-table";
export { measureExactly } from "./distances";
export { weighBox } from "./exact-box";
export { prepareField } from "./field";
export { firstOrderBound, middleCost, reachesThreshold, secondOrderLoss } from "./exact-bound";
export { isLatticeWhole, suitsLattice } from "./lattice";
export { nodeCost, partLoss, partsUnderThreshold } from "./lattice-bound";
export { POINTS } from "./memory";
export { boundCube, turnSample } from "./paper-bounds";
export { SQUARED_DISTANCES } from "./placed-points";
export { isByCorners } from "./probe";
export { boundChildren, prepareReadings } from "./table-bound";
export { chord, loadTurn } from "./turn";
export { quickVoidFloor, turnVoids, voidFloor, voidGain, weighVoids } from "./void-bound";
