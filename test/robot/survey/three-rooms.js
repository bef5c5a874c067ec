import { IDENTITY } from "../../../dist/core/geometry/pose.js";

const RESOLUTION_M = 0.05;
const [WIDTH, HEIGHT] = [360, 120];
const within = (x, y, [left, bottom, right, top], marginM) =>
  x > left - marginM && x < right + marginM && y > bottom - marginM && y < top + marginM;

/** Each room is the union of its rectangles. The first two are the same L, `TWIN_SHIFT_M` apart. */
export const TWIN_SHIFT_M = 6;
const ell = (x) => [
  [x, 1, x + 4, 3],
  [x, 1, x + 1.5, 4.5],
];
const ROOMS = {
  left: ell(1),
  right: ell(1 + TWIN_SHIFT_M),
  distinct: [
    [13, 1, 16, 5.5],
    [13, 2.5, 17.5, 3.5],
  ],
};

export const roomAt = ([x, y], marginM = 0) =>
  Object.keys(ROOMS).find((name) => ROOMS[name].some((rectangle) => within(x, y, rectangle, marginM)));

export const THREE_ROOMS = {
  width: WIDTH,
  height: HEIGHT,
  resolutionM: RESOLUTION_M,
  mapFromGrid: IDENTITY,
  cells: Int8Array.from({ length: WIDTH * HEIGHT }, (_, cell) => {
    const middle = [cell % WIDTH, Math.floor(cell / WIDTH)].map((index) => (index + 0.5) * RESOLUTION_M);
    return roomAt(middle) ? 0 : roomAt(middle, RESOLUTION_M) ? 100 : -1;
  }),
};
