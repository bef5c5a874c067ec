import t from "tap";
import { gaussian, seededRandom } from "../../../dist/core/geometry/random.js";
import { add, normalized, scale } from "../../../dist/core/geometry/vector.js";
import { box, cylinder, generateBuilding } from "../../../dist/dev/simulation/index.js";
import { buildTree, castRay, isInsideSolid } from "../../../dist/dev/simulation/solid-tree.js";
import { entryAlong } from "../../../dist/dev/simulation/solid.js";

t.test("rays meet a turned box and a cylinder where geometry says", async (t) => {
  const tree = buildTree([box([5, 0, 0], [2, 2, 1], Math.PI / 4), cylinder([0, 4, 0], 0.5, 2)]);
  t.ok(Math.abs(castRay(tree, [0, 0, 0.5], [1, 0, 0]) - (5 - Math.SQRT2)) < 1e-12, "the box's corner");
  t.ok(Math.abs(castRay(tree, [0.3, 0, 1], [0, 1, 0]) - 3.6) < 1e-12, "the cylinder's side");
  t.equal(castRay(tree, [0.1, 4, 5], [0, 0, -1]), 3, "its top, straight down");
  t.equal(castRay(tree, [0.45, 4.45, 5], [0, 0, -1]), Infinity, "straight down beside it");
  t.equal(castRay(tree, [0, 0, 1.5], [1, 0, 0]), Infinity, "over the box");
  t.equal(castRay(tree, [0, 0, 0.5], [-1, 0, 0]), Infinity, "away from the box");
  t.equal(castRay(tree, [0, 0, 0.5], [1, 0, 0], 3), Infinity, "out of range");
  t.equal(castRay(tree, [5, 0, 0.5], [1, 0, 0]), 0, "from inside");
  t.equal(castRay(buildTree([]), [0, 0, 0], [1, 0, 0]), Infinity, "in an empty world");
});

t.test("the tree finds the first surface of a closed building, as trying every solid does", async (t) => {
  const { tree, solids } = generateBuilding(1);
  const random = seededRandom(2);
  const wrong = [];
  for (let i = 0; i < 3000; i++) {
    const origin = [1 + 14 * random(), -4 + 10 * random(), 2.4 * random()];
    if (isInsideSolid(tree, origin)) continue;
    const direction = normalized([gaussian(random), gaussian(random), gaussian(random)]);
    const rangeM = castRay(tree, origin, direction);
    const isInsideAt = (m) => isInsideSolid(tree, add(origin, scale(direction, m)));
    const expectedM = Math.min(...solids.map((solid) => entryAlong(solid, origin, direction)));
    if (rangeM !== expectedM || isInsideAt(rangeM - 1e-7) || !isInsideAt(rangeM + 1e-7)) wrong.push(i);
  }
  t.same(wrong, []);
});
