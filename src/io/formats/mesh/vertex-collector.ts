import { PointCollector } from "../point-collector.js";
import { IndexList } from "./index-list.js";

/** Remembers where points were dropped, because faces refer to vertices by their place in the file. */
export class VertexCollector extends PointCollector {
  private readonly gaps = new IndexList();

  override add(x: number, y: number, z: number): void {
    if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z))) this.gaps.push(this.count);
    super.add(x, y, z);
  }

  /** Every vertex in its place, with NaN for those that were dropped. A caller that has finished gives its `points`. */
  inPlace(points = this.finish("").points): Float64Array {
    const gaps = this.gaps.values;
    if (gaps.length === 0) return points;
    const all = new Float64Array(3 * this.count).fill(NaN);
    for (let index = 0, passed = 0; index < this.count; index++) {
      if (gaps[passed] === index) passed++;
      else for (let axis = 0; axis < 3; axis++) all[3 * index + axis] = points[3 * (index - passed) + axis];
    }
    return all;
  }
}
