/** A growing list of vertex indices, at four bytes each. */
export class IndexList {
  length = 0;
  private items = new Uint32Array(16);

  push(index: number): void {
    if (this.length === this.items.length) {
      const kept = this.items;
      this.items = new Uint32Array(2 * kept.length);
      this.items.set(kept);
    }
    this.items[this.length++] = index;
  }

  get values(): Uint32Array {
    return this.items.subarray(0, this.length);
  }
}

export const firstIndices = (count: number): Uint32Array => new Uint32Array(count).map((_, i) => i);
