import { viewOf } from "../bytes/byte-source.js";

export interface Field {
  /** Its place among the streams of a packet. */
  readonly stream: number;
  /** 0 for an integer that has only one possible value. */
  readonly bits: number;
  /** Absent for a float. */
  readonly integer?: { readonly minimum: bigint; readonly scale: number; readonly offset: number };
}

/** An integer is fetched five bytes at a time, which may reach past the last value. */
const SLACK_BYTES = 8;
const WORD = 2 ** 32;

/** The values of one field. Packets cut its bits anywhere, and need not hold as many values of each field. */
export class FieldStream {
  private bytes = new Uint8Array(SLACK_BYTES);
  private view = viewOf(this.bytes);
  private length = 0;
  private bitAt = 0;
  /** In two halves, because the default minimum of -2^63 would round every value away. */
  private readonly minimumHigh: number;
  private readonly minimumLow: number;

  constructor(readonly field: Field) {
    const minimum = field.integer?.minimum ?? 0n;
    this.minimumHigh = Number(minimum >> 32n);
    this.minimumLow = Number(BigInt.asUintN(32, minimum));
  }

  get available(): number {
    return this.field.bits === 0 ? Infinity : Math.floor((8 * this.length - this.bitAt) / this.field.bits);
  }

  append(piece: Uint8Array): void {
    if (this.length + piece.length + SLACK_BYTES > this.bytes.length) {
      const unread = this.bytes.subarray(Math.floor(this.bitAt / 8), this.length);
      this.bytes = new Uint8Array(2 * (unread.length + piece.length) + SLACK_BYTES);
      this.bytes.set(unread);
      this.view = viewOf(this.bytes);
      this.length = unread.length;
      this.bitAt %= 8;
    }
    this.bytes.set(piece, this.length);
    this.length += piece.length;
  }

  next(): number {
    const { bits, integer } = this.field;
    const { bitAt } = this;
    this.bitAt += bits;
    if (!integer) return bits === 32 ? this.view.getFloat32(bitAt / 8, true) : this.view.getFloat64(bitAt / 8, true);
    const low = bits === 0 ? 0 : this.unsigned(bitAt, Math.min(bits, 32));
    const high = bits > 32 ? this.unsigned(bitAt + 32, bits - 32) : 0;
    return ((high + this.minimumHigh) * WORD + (low + this.minimumLow)) * integer.scale + integer.offset;
  }

  /** 1 to 32 bits, the lowest first. */
  private unsigned(bitAt: number, bits: number): number {
    const at = Math.floor(bitAt / 8);
    const shift = bitAt - 8 * at;
    const word = (this.view.getUint32(at, true) >>> shift) | (shift === 0 ? 0 : this.bytes[at + 4] << (32 - shift));
    return (word << (32 - bits)) >>> (32 - bits);
  }
}
