import { compose, IDENTITY } from "../../../../core/geometry/pose.js";
import { radFromDeg, rotationFromAxisAngle, transpose } from "../../../../core/geometry/rotation.js";
import { cross, norm, normalized, pointAt, scale, subtract, ZERO } from "../../../../core/geometry/vector.js";
import { childrenOf, type Element } from "../../xml.js";
import type { Affine } from "../mesh.js";
import { affineOf, scaling } from "../scene.js";
import { faultAt, numbersIn } from "./document.js";

function rotation(values: Float64Array): Affine {
  const axis = pointAt(values, 0);
  if (norm(axis) === 0) return IDENTITY;
  return { rotation: rotationFromAxisAngle(scale(normalized(axis), radFromDeg(values[3]))), translation: ZERO };
}

/** From an eye, the point that it looks at along -z, and its up. */
function lookAt(values: Float64Array): Affine {
  const eye = pointAt(values, 0);
  const z = normalized(subtract(eye, pointAt(values, 1)));
  const x = normalized(cross(pointAt(values, 2), z));
  return { rotation: transpose([...x, ...cross(z, x), ...z]), translation: eye };
}

const STEPS = new Map<string, readonly [count: number, affine: (values: Float64Array) => Affine]>([
  ["matrix", [16, (values) => affineOf((row, column) => values[4 * row + column])]],
  ["translate", [3, (values) => ({ ...IDENTITY, translation: pointAt(values, 0) })]],
  ["scale", [3, (values) => scaling(pointAt(values, 0))]],
  ["rotate", [4, rotation]],
  ["lookat", [9, lookAt]],
]);

/** The product of a node's transforms, in their order. */
export function parentFromNode(node: Element): Affine {
  return childrenOf(node).reduce((sofar, element) => {
    if (element.nodeName === "skew" && numbersIn(element)[0] !== 0) {
      throw faultAt(element, "a skew is not read. Export the model with its transforms baked into matrices");
    }
    const step = STEPS.get(element.nodeName);
    if (!step) return sofar;
    const [[count, affine], values] = [step, numbersIn(element)];
    if (values.length !== count) throw faultAt(element, `expected ${count} numbers, but found ${values.length}`);
    return compose(sofar, affine(values));
  }, IDENTITY);
}
