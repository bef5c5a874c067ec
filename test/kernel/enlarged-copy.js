import fc from "fast-check";
import { randomRotation } from "../../dist/core/geometry/random.js";
import { NO_ROTATION, rotate } from "../../dist/core/geometry/rotation.js";
import { add, scale } from "../../dist/core/geometry/vector.js";
import { openRig, poseScan } from "./rig.js";
import * as S from "./scenes.js";

/** A map that is the sample, enlarged about its pivot. The residuals then point outward, which is the worst case. */
export function enlargedCopy(random, { growth, isRing }) {
  const half = S.listOf(3, (i) => add([Math.cos(i), Math.sin(i), 0], scale(S.within(random, 0.2), isRing ? 0 : 1)));
  const scan = [...half, ...half.map((point) => scale(point, -1))];
  const rotation = isRing ? NO_ROTATION : randomRotation(random);
  const points = scan.map((point) => rotate(rotation, scale(point, 1 + growth)));
  const rig = openRig(points, { mapBytes: 4 << 20 });
  return {
    posed: poseScan(rig, scan, { objective: "l2" }),
    minimum: { rotation, translation: scale(rig.map.origin, -1) },
  };
}

export const copies = { growth: fc.constantFrom(0, 0.01, 0.2), isRing: fc.boolean() };
