/** Which of the points given became the map. Each rule that is present applies in this order, to the points in metres. */
export interface MapSelection {
  readonly givenCount: number;
  readonly keptCount: number;
  /** Those whose z is from `lowM` to `highM`, with their z then set to `zM`. */
  readonly slice?: { readonly lowM: number; readonly highM: number; readonly zM: number };
  /** The first point in each cube of this side, counted from the origin. */
  readonly voxelM?: number;
}

export function describeSelection({ givenCount, keptCount, slice, voxelM }: MapSelection): string {
  const rules = [
    ...(slice ? [`those at heights from ${+slice.lowM.toFixed(3)} to ${+slice.highM.toFixed(3)} m, laid flat`] : []),
    ...(voxelM ? [`the first in each cube of ${voxelM} m`] : []),
  ];
  const [kept, given] = [keptCount, givenCount].map((count) => count.toLocaleString("en"));
  return `${kept} of its ${given} points are used: ${rules.join(", and of those ")}.`;
}
