import { compose, invert, type Pose } from "../../core/geometry/pose.js";

/** Where the base was in the map at one moment, and in its odometry if it had any. */
export interface Fix {
  readonly mapFromBase: Pose;
  readonly odomFromBase?: Pose;
}

export function mapFromOdomOf({ mapFromBase, odomFromBase }: Fix): Pose | undefined {
  return odomFromBase && compose(mapFromBase, invert(odomFromBase));
}

/** The base's pose at another moment. Without odometry at both moments, it is taken to have stood still. */
export function carried(fix: Fix, { odomFromBase }: { readonly odomFromBase?: Pose }): Pose {
  const mapFromOdom = mapFromOdomOf(fix);
  return mapFromOdom && odomFromBase ? compose(mapFromOdom, odomFromBase) : fix.mapFromBase;
}
