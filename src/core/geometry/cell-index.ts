import { cubeHash } from "./cube-hash.js";

/** Numbers the occupied cells of an endless grid in the order in which they are added. */
export class CellIndex {
  count = 0;
  /** x, y and z of each cell. */
  cells: Int32Array;
  /** Open addressing, at most a quarter full so that a miss ends at once. Holds a cell's number plus one. */
  private slots: Int32Array;

  constructor(expected: number) {
    const capacity = 2 ** Math.ceil(Math.log2(expected + 16));
    this.cells = new Int32Array(3 * capacity);
    this.slots = new Int32Array(4 * capacity);
  }

  /** The cell's number, or -1. */
  find(x: number, y: number, z: number): number {
    return this.slots[this.slotOf(x, y, z)] - 1;
  }

  add(x: number, y: number, z: number): number {
    const slot = this.slotOf(x, y, z);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    const at = 3 * this.count++;
    this.cells[at] = x;
    this.cells[at + 1] = y;
    this.cells[at + 2] = z;
    this.slots[slot] = this.count;
    if (at + 3 === this.cells.length) this.grow();
    return this.count - 1;
  }

  private slotOf(x: number, y: number, z: number): number {
    const { slots, cells } = this;
    const mask = slots.length - 1;
    for (let slot = cubeHash(x, y, z) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * slots[slot] - 3;
      if (at < 0 || (cells[at] === x && cells[at + 1] === y && cells[at + 2] === z)) return slot;
    }
  }

  private grow(): void {
    const old = this.cells;
    this.cells = new Int32Array(2 * old.length);
    this.cells.set(old);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let i = 0; i < this.count; i++) this.slots[this.slotOf(old[3 * i], old[3 * i + 1], old[3 * i + 2])] = i + 1;
  }
}
