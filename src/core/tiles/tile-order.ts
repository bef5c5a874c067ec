import type { Pose } from "../geometry/pose.js";
import { distanceToBox, overlapOf, WHOLE_PLANE, type Box } from "./box.js";

/**
 * The tiles whose cores meet `region`, likeliest first: the one nearest to each of the poses in turn, then those that are
 * `ranked`, then the rest by their distance from the first pose, so that what a short search covers lies together.
 */
export function orderTiles(
  cores: readonly Box[],
  poses: readonly Pose[],
  region: readonly number[] = WHOLE_PLANE,
  ranked: readonly number[] = [],
): number[] {
  const parts = cores.flatMap((core, tile) => {
    const box = overlapOf(core, region);
    return box ? [{ tile, box }] : [];
  });
  const byDistance = ({ translation: [x, y] }: Pose): number[] =>
    parts.toSorted((a, b) => distanceToBox(a.box, x, y) - distanceToBox(b.box, x, y)).map(({ tile }) => tile);
  const rest = poses.length > 0 ? byDistance(poses[0]) : parts.map(({ tile }) => tile);
  return [...new Set([...poses.map((pose) => byDistance(pose)[0]), ...ranked, ...rest])];
}
