// The octree and the priority queue of the rotation search (sections 3.1 and 5.1).
import { Heap } from "mnemonist";
import { mapAxes, type Vec3 } from "../../geometry/vector.js";

/** Of angle-axis vectors or of translations. A domain's limits may leave it flat, or longer one way than another. */
export interface Cube {
  readonly centre: Vec3;
  readonly halfSides: Vec3;
}

export interface BoundedCube extends Cube {
  /** No pose in the cube costs less. */
  readonly floor: number;
  /** Orders cubes of equal floor, as all large ones are. */
  readonly promise: number;
}

/** Halves each side that is more than half the longest: eight sub-cubes for a true cube. */
export function divide({ centre, halfSides }: Cube): Cube[] {
  const longest = Math.max(...halfSides);
  const halved = mapAxes((axis) => (halfSides[axis] > longest / 2 ? halfSides[axis] / 2 : halfSides[axis]));
  const [xs, ys, zs] = centre.map((middle, axis) =>
    halved[axis] < halfSides[axis] ? [middle - halved[axis], middle + halved[axis]] : [middle],
  );
  const cubes: Cube[] = [];
  for (const x of xs) for (const y of ys) for (const z of zs) cubes.push({ centre: [x, y, z], halfSides: halved });
  return cubes;
}

/** Lowest floor first. It remembers the floor of every cube that it lets go, so `floor` is true whenever it is read. */
export class CubeQueue {
  private readonly heap = new Heap<BoundedCube>((a, b) => a.floor - b.floor || a.promise - b.promise);
  private droppedFloor = Infinity;

  constructor(private readonly capacity: number) {}

  floor(): number {
    return Math.min(this.droppedFloor, this.heap.peek()?.floor ?? Infinity);
  }

  put(cube: BoundedCube): void {
    if (this.heap.size < this.capacity) this.heap.push(cube);
    else this.drop(cube.floor);
  }

  drop(floor: number): void {
    this.droppedFloor = Math.min(this.droppedFloor, floor);
  }

  /** The lowest cube, if its floor is under `limit`. The caller must put or drop each of its parts. */
  takeBelow(limit: number): BoundedCube | undefined {
    return (this.heap.peek()?.floor ?? Infinity) < limit ? this.heap.pop() : undefined;
  }
}
