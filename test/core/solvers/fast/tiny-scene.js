import { invert, transformPoint } from "../../../../dist/core/geometry/pose.js";
import { add } from "../../../../dist/core/geometry/vector.js";
import { listOf, within } from "../../../kernel/scenes.js";

export const TINY_OBJECTIVES = [{ objective: "truncated" }, { objective: "l2" }, { objective: "trimmed", trim: 0.2 }];

export const hasMet = ({ lowerBound, upperBound }) => lowerBound >= 0.7 * upperBound;

/** Five map points and a noisy scan of four: few enough to try every pairing. */
export function tinyScene(random, mapFromScan) {
  const points = listOf(5, () => within(random, 1));
  const scan = points.slice(1).map((point) => transformPoint(invert(mapFromScan), add(point, within(random, 0.08))));
  return {
    points,
    scan,
    settings: { cutoffM: 0.2, radiusM: 0.4, radiusDeg: 30, minInlierFraction: 0.5, tolerance: "30%" },
  };
}
