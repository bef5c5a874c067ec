/** Shares of a scan's rays, which add up to 1. */
export interface Agreement {
  readonly onMap: number;
  /** They stop short in mapped free space, as on a person. */
  readonly hidden: number;
  /** They end where the map knows nothing. */
  readonly unknown: number;
  /** They go through a surface of the map, and end on none. */
  readonly throughWall: number;
}

/** Of the rays that say something for or against the pose, the share that are for it. */
export function consentOf({ onMap, throughWall }: Pick<Agreement, "onMap" | "throughWall">): number {
  return throughWall === 0 ? 1 : onMap / (onMap + throughWall);
}
