// Boxes of poses, and the kernel's bounds on them one at a time.
// A box is a face of the quaternion cube with six limits in `min` and `max`: three of rotation, three of position.
import { quaternionFromRotation, rotationFromQuaternion } from "../../dist/core/geometry/rotation.js";
import * as L from "../../dist/core/wasm/layout.js";
import { goalOf } from "./rig.js";

export const middleOf = ({ min, max }) => min.map((low, i) => (low + max[i]) / 2);

export function poseAt(face, at) {
  const [w, x, y, z] = [0, 1, 2, 3].map((i) => (i === face ? 1 : at[(i - face + 3) % 4]));
  return { rotation: rotationFromQuaternion({ w, x, y, z }), translation: at.slice(3) };
}

/** A pose's six coordinates on a face, by default that of its greatest component. */
export function coordinatesOf({ rotation, translation }, onFace) {
  const { w, x, y, z } = quaternionFromRotation(rotation);
  const sizes = [w, x, y, z].map(Math.abs);
  const face = onFace ?? sizes.indexOf(Math.max(...sizes));
  const component = (step) => [w, x, y, z][(face + step) % 4];
  return { face, at: [...[1, 2, 3].map((step) => component(step) / component(0)), ...translation] };
}

/** A box with the given widths that holds the pose `share()` of the way along each side. */
export function boxAround(pose, widths, share = () => 0.5) {
  const { face, at } = coordinatesOf(pose);
  const min = at.map((value, i) => value - share() * widths[i]);
  return { face, min, max: min.map((low, i) => Math.max(at[i], low + widths[i])) };
}

export function cornersOf({ min, max }) {
  const extend = (corners, low, i) => corners.flatMap((at) => [...new Set([low, max[i]])].map((end) => [...at, end]));
  return min.reduce(extend, [[]]);
}

/** The cheapest pose that a descent finds from the best of the box's corners and middle. */
export function cheapestIn(box, cost) {
  const scored = (at) => ({ at, cost: cost(poseAt(box.face, at)) });
  const cheaper = (a, b) => (b.cost < a.cost ? b : a);
  let best = [middleOf(box), ...cornersOf(box)].map(scored).reduce(cheaper);
  for (let share = 0.5; share > 1e-3; share *= 0.6) {
    for (let move = 0; move < 12; move++) {
      const [i, sign] = [move >> 1, move & 1 ? 1 : -1];
      const value = best.at[i] + sign * share * (box.max[i] - box.min[i]);
      if (value !== best.at[i] && value >= box.min[i] && value <= box.max[i])
        best = cheaper(best, scored(best.at.with(i, value)));
    }
  }
  return best.cost;
}

/** Writes the box as an item of the exact stage, in memory that only the last fit uses. */
export function itemOf({ heap, crew }, { face, min, max }) {
  const item = crew.workspace.fitPoints;
  heap.set(item, L.BOX_FACE, face);
  heap.setAll(item, L.BOX_ROTATION_MIN, min.slice(0, 3));
  heap.setAll(item, L.BOX_ROTATION_MAX, max.slice(0, 3));
  heap.setAll(item, L.BOX_POSITION_MIN, min.slice(3));
  heap.setAll(item, L.BOX_POSITION_MAX, max.slice(3));
  heap.set(item, L.ITEM_LEVEL, L.EXACT_LEVEL);
  heap.set(item, L.ITEM_FLOOR, 0);
  return item;
}

export function chordOf(rig, box) {
  rig.kernel.loadTurn(itemOf(rig, box));
  return rig.kernel.chord.value;
}

/** The box with the positions of a cell. */
export function boxAtCell({ face, min, max }, cell, sideM) {
  const limits = (turn, step) => [...turn.slice(0, 3), ...cell.map((index) => (index + step) * sideM)];
  return { face, min: limits(min, 0), max: limits(max, 1) };
}

/** The table bounds of a cell at `level` and its seven siblings, under the box's turns. A discarded cell has none. */
export function tableBounds(posed, goal, box, level, cell) {
  const { heap, kernel, crew, walker } = posed;
  const parent = cell.map((index) => index >> 1);
  const list = crew.workspace.fitPoints + 1024;
  walker.round([], goal, 1);
  chordOf(posed, box);
  heap.i32.set([...parent, 0], list / 4);
  const count = kernel.boundChildren(level, list, 1, list + L.CELL_BYTES);
  const survivors = Array.from({ length: count }, (_, i) => (list + (i + 1) * L.CELL_BYTES) / 4);
  return Array.from({ length: 8 }, (_, child) => {
    const sibling = parent.map((index, axis) => 2 * index + ((child >> axis) & 1));
    const at = survivors.find((word) => sibling.every((index, axis) => heap.i32[word + axis] === index));
    return { cell: sibling, bound: at && heap.f32[at + 3] };
  });
}

export function exactBounds(posed, goal, box, { isTurnFree = false, isPositionFree = false } = {}) {
  const { kernel, walker } = posed;
  walker.round([], goal, 1);
  const chord = chordOf(posed, box);
  kernel.weighBox(itemOf(posed, box));
  const isDiscarded = Boolean(kernel.reachesThreshold(itemOf(posed, box), isTurnFree, isPositionFree));
  const [firstOrder, middleCost, loss] = [kernel.firstOrderBound, kernel.middleCost, kernel.secondOrderLoss];
  return { isDiscarded, chord, firstOrder: firstOrder.value, middleCost: middleCost.value, loss: loss.value };
}

/** The voids' three bounds over a box, with the travel that they allow for. */
export function voidBounds(posed, box) {
  const { kernel, walker } = posed;
  walker.round([], goalOf(1), 1);
  const chord = chordOf(posed, box);
  const halfDiagonalM = Math.hypot(...[3, 4, 5].map((i) => box.max[i] - box.min[i])) / 2;
  kernel.weighBox(itemOf(posed, box));
  const quickFloor = kernel.quickVoidFloor(...middleOf(box).slice(3), halfDiagonalM, Infinity);
  return { quickFloor, floor: kernel.voidFloor.value, gain: kernel.voidGain.value, chord, halfDiagonalM };
}

/** The box's 64 parts, each with the bound on its middle's cost and whether it is kept. Undefined where no lattice serves. */
export function latticeBounds(posed, goal, box) {
  const { kernel, walker } = posed;
  walker.round([], goal, 1);
  chordOf(posed, box);
  const item = itemOf(posed, box);
  if (!kernel.suitsLattice(item)) return undefined;
  kernel.weighBox(item);
  kernel.weighLosses(item);
  const left = BigInt.asUintN(64, kernel.partsUnderThreshold(item, -1n));
  const parts = Array.from({ length: 64 }, (_, node) => {
    const limit = (step) => (low, i) => {
      const quarter = 2 * ((node >> i) & 1) + ((node >> (i - 3)) & 1) + step;
      return i < 3 ? [low, box.max[i]][step] : quarter === 4 ? box.max[i] : low + (quarter * (box.max[i] - low)) / 4;
    };
    const part = { face: box.face, min: box.min.map(limit(0)), max: box.min.map(limit(1)) };
    return { part, cost: kernel.nodeCost(node), isKept: Boolean((left >> BigInt(node)) & 1n) };
  });
  return { parts, loss: kernel.partLoss.value, isWhole: Boolean(kernel.isLatticeWhole.value) };
}

/** Whether an item of a walk holds the pose, to within float64's rounding. */
export function holds({ heap, map }, item, pose) {
  const get = (slot) => heap.get(item, slot);
  const { at } = coordinatesOf(pose, get(L.BOX_FACE));
  const isBetween = (i, low, high) => Math.max(low - at[i], at[i] - high) <= 1e-13 * (1 + Math.abs(low));
  const onAllAxes = (isTrue) => isTrue(0) && isTrue(1) && isTrue(2);
  if (!onAllAxes((i) => isBetween(i, get(L.BOX_ROTATION_MIN + i), get(L.BOX_ROTATION_MAX + i)))) return false;
  if (get(L.ITEM_LEVEL) === L.EXACT_LEVEL)
    return onAllAxes((i) => isBetween(3 + i, get(L.BOX_POSITION_MIN + i), get(L.BOX_POSITION_MAX + i)));
  const { sideM } = map.levels[get(L.ITEM_LEVEL)];
  for (let n = 0; n < get(L.ITEM_CELL_COUNT); n++) {
    const word = (get(L.ITEM_CELLS) + n * L.CELL_BYTES) / 4;
    if (onAllAxes((i) => isBetween(3 + i, heap.i32[word + i] * sideM, (heap.i32[word + i] + 1) * sideM))) return true;
  }
  return false;
}
