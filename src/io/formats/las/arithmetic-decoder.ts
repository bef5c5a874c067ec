// The adaptive arithmetic code of LAZ, as far as its table of chunks needs it. laz-perf decodes the points, but reads
// the table only from a file that is whole in its memory.

const SYMBOL_SHIFT = 15;
const BIT_SHIFT = 13;
const MIN_LENGTH = 2 ** 24;
/** Bits of a difference that are modelled. The rest are stored as they are. */
const MODELLED_BITS = 8;

const shareOf = (count: number, total: number, shift: number): number =>
  (Math.floor(2 ** 31 / total) * count) >>> (31 - shift);

/** Frequencies that are counted with each symbol, but take effect at ever longer intervals. */
class Model {
  /** Where each symbol's part of the interval starts, out of 2 ** shift. */
  starts: number[] = [];
  private counts: number[];
  private period: number;
  private left: number;

  constructor(
    symbols: number,
    readonly shift = SYMBOL_SHIFT,
  ) {
    this.counts = Array<number>(symbols).fill(1);
    this.left = this.period = (symbols + 6) >> 1;
    this.divide();
  }

  count(symbol: number): void {
    this.counts[symbol]++;
    if (--this.left > 0) return;
    this.divide();
    this.left = this.period = Math.min((5 * this.period) >> 2, 8 * (this.counts.length + 6));
  }

  private divide(): void {
    const total = (): number => this.counts.reduce((sum, count) => sum + count);
    if (total() > 2 ** this.shift) {
      const [whole, halved] = [(total() + 1) >> 1, this.counts.map((count) => (count + 1) >> 1)];
      // The model of one bit keeps its total and its zeros, so it is the total that it halves.
      this.counts = this.shift === BIT_SHIFT ? [halved[0], Math.max(1, whole - halved[0])] : halved;
    }
    const sum = total();
    let below = 0;
    this.starts = this.counts.map((count) => shareOf((below += count) - count, sum, this.shift));
  }
}

export class IntegerDecoder {
  private value = 0;
  private length = 2 ** 32 - 1;
  private at = 0;
  private readonly widths = [new Model(33), new Model(33)];
  private readonly differences = Array.from({ length: 32 }, (_, width) =>
    width === 0 ? new Model(2, BIT_SHIFT) : new Model(1 << Math.min(width, MODELLED_BITS)),
  );

  constructor(private readonly bytes: Uint8Array) {
    while (this.at < 4) this.pull();
  }

  /** Whether it has needed bytes that were not there. */
  get isOverrun(): boolean {
    return this.at > this.bytes.length;
  }

  /** The next 32-bit integer, which is stored as its difference from `previous`. */
  next(previous: number, context: 0 | 1): number {
    const width = this.symbol(this.widths[context]);
    if (width === 32) return (previous - 2 ** 31) | 0;
    const rawBits = Math.max(0, width - MODELLED_BITS);
    const code = this.symbol(this.differences[width]) * 2 ** rawBits + this.raw(rawBits);
    const difference = width === 0 ? code : code >= 2 ** (width - 1) ? code + 1 : code - (2 ** width - 1);
    return (previous + difference) | 0;
  }

  private symbol(model: Model): number {
    const unit = this.length >>> model.shift;
    const symbol = model.starts.findLastIndex((start) => start * unit <= this.value);
    const end = symbol + 1 < model.starts.length ? model.starts[symbol + 1] * unit : this.length;
    this.narrow(model.starts[symbol] * unit, end);
    model.count(symbol);
    return symbol;
  }

  private raw(bits: number): number {
    if (bits === 0) return 0;
    if (bits > 19) return this.raw(16) + 65536 * this.raw(bits - 16);
    const unit = this.length >>> bits;
    const value = Math.floor(this.value / unit);
    this.narrow(value * unit, (value + 1) * unit);
    return value;
  }

  private narrow(start: number, end: number): void {
    this.value -= start;
    for (this.length = Math.max(1, end - start); this.length < MIN_LENGTH; this.length *= 256) this.pull();
  }

  private pull(): void {
    this.value = ((this.value << 8) | (this.bytes.at(this.at++) ?? 0)) >>> 0;
  }
}
