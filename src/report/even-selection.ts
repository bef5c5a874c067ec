/** At most `maxCount` items, evenly spread over a run of unknown length, from its first. */
export class EvenSelection<Item> {
  kept: Item[] = [];
  private seen = 0;
  private stride = 1;

  constructor(private readonly maxCount: number) {}

  /** `make` is called only for an item that is kept, at least for now. */
  offer(make: () => Item): void {
    if (this.seen++ % this.stride !== 0) return;
    this.kept.push(make());
    if (this.kept.length <= this.maxCount) return;
    this.kept = this.kept.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }
}
