// Lays out the grid of kernel/map/field.ts. It depends on the map alone, so what one search measures serves the next.
import { mapAxes, type Vec3 } from "../geometry/vector.js";
import type { IndexedMap } from "./prepared-map.js";

/** A coarser grid only makes the kernel ask the tree sooner. */
const PITCH_IN_SPACINGS = { flat: 1, solid: 2 };
/** Around the map, so that a void that is just outside it still finds a node near. */
const PADDING_NODES = 12;
/** The kernel counts nodes in float32. */
const MAX_NODES_ALONG = 2 ** 22;

export interface Field {
  readonly pitchM: number;
  /** The first node, in the local frame. */
  readonly start: Vec3;
  readonly counts: Vec3;
}

export function planField({ bulkMin, bulkMax, isFlat, spacingM }: IndexedMap, maxNodes: number): Field {
  const padding = (axis: number): number => (isFlat && axis === 2 ? 0 : PADDING_NODES);
  for (let pitchM = spacingM * (isFlat ? PITCH_IN_SPACINGS.flat : PITCH_IN_SPACINGS.solid); ; pitchM *= 1.1) {
    const counts = mapAxes((axis) => Math.round((bulkMax[axis] - bulkMin[axis]) / pitchM) + 1 + 2 * padding(axis));
    if (counts[0] * counts[1] * counts[2] > maxNodes || Math.max(...counts) > MAX_NODES_ALONG) continue;
    return { pitchM, start: mapAxes((axis) => bulkMin[axis] - padding(axis) * pitchM), counts };
  }
}
