import t from "tap";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { CELL, facePoints, markFilled, statesOf } from "../../../dist/core/map/grid.js";

const PERCENTS = { "?": -1, ".": 0, "#": 100 };
const SIGNS = { [CELL.unknown]: "?", [CELL.free]: ".", [CELL.face]: "#", [CELL.filled]: "x" };

const gridOf = (width, cells) => ({
  width,
  height: cells.length / width,
  resolutionM: 2,
  mapFromGrid: IDENTITY,
  cells,
});
const drawn = (rows) =>
  gridOf(
    rows[0].length,
    Int8Array.from(rows.join(""), (sign) => PERCENTS[sign]),
  );
function marked(grid) {
  const states = statesOf(grid);
  markFilled(grid, states);
  return states;
}
const picture = (rows) => Array.from(marked(drawn(rows)), (state) => SIGNS[state]).join("");

t.test("a cell is free up to 25%, occupied from 65%, and otherwise unknown", async (t) => {
  const states = statesOf(gridOf(9, [0, 25, 26, 64, 65, 100, 101, -1, 255]));
  t.equal(Array.from(states, (state) => SIGNS[state]).join(""), "..??##???");
});

t.test("a thick wall keeps its faces, also toward the unknown and the grid's edge", async (t) => {
  const wall = Array(5).fill(".######?");
  t.equal(picture(wall), [".######?", ...Array(3).fill(".#xxxx#?"), ".######?"].join(""));
  t.equal(facePoints(drawn(wall), marked(drawn(wall))).length / 3, 18);
  t.strictSame([...facePoints(drawn(wall), marked(drawn(wall))).slice(18, 24)], [3, 3, 0, 13, 3, 0]);
});

t.test("a wall of four cells is all faces, either way round, and a run does not wrap to the next row", async (t) => {
  for (const rows of [Array(8).fill(".####."), Array(4).fill("########"), Array(8).fill("###.###")])
    t.equal(picture(rows), rows.join(""));
});

t.test("a cell is filled exactly when it is inside an occupied square of five", async (t) => {
  const [width, random] = [24, seededRandom(1)];
  const cells = Int8Array.from({ length: width * 19 }, () => (random() < 0.95 ? 100 : 0));
  const isOccupied = (x, y) => x >= 0 && x < width && cells[y * width + x] === 100;
  const around = (reach, x, y) => {
    const side = 2 * reach + 1;
    return Array.from({ length: side ** 2 }, (_, i) => [x + (i % side) - reach, y + Math.floor(i / side) - reach]);
  };
  const isMiddle = ([x, y]) => around(2, x, y).every((cell) => isOccupied(...cell));
  const expected = Array.from(cells, (_, cell) => around(1, cell % width, Math.floor(cell / width)).some(isMiddle));
  t.ok(expected.includes(true) && expected.includes(false));
  t.strictSame(
    Array.from(marked(gridOf(width, cells)), (state) => state === CELL.filled),
    expected,
  );
});
