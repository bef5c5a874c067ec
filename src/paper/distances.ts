// The paper's two ways to a closest-point distance (section 6): a k-d tree, or a distance transform.
import type { Vec3 } from "../geometry/vector.js";
import type { MapQuery } from "../map/map-query.js";

export interface Distances {
  /** No answer exceeds the true distance by more. */
  readonly errorM: number;
  /** Writes the distance to the map of each point, moved by `shift`. */
  measure(points: Float64Array, shift: Vec3, distancesM: Float64Array): void;
}

export class TreeDistances implements Distances {
  readonly errorM = 0;

  constructor(private readonly query: MapQuery) {}

  measure(points: Float64Array, [x, y, z]: Vec3, distancesM: Float64Array): void {
    for (let i = 0; i < distancesM.length; i++) {
      distancesM[i] = this.query.distanceFloor(points[3 * i] + x, points[3 * i + 1] + y, points[3 * i + 2] + z);
    }
  }
}
