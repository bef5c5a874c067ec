import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, viewOf } from "./byte-source.js";

export const CHUNK_BYTES = 1 << 20;

/** A window that moves forward over a source. Readers work on `view` from `at`, and wait only when it runs out. */
export class Cursor {
  bytes: Uint8Array = new Uint8Array(0);
  view = viewOf(this.bytes);
  /** May be moved past the window's end, to skip bytes without reading them. */
  at = 0;

  constructor(
    private readonly source: ByteSource,
    private windowOffset = 0,
  ) {}

  get offset(): number {
    return this.windowOffset + this.at;
  }

  get remaining(): number {
    return this.source.size - this.offset;
  }

  get buffered(): number {
    return this.bytes.length - this.at;
  }

  /** Buffers at least `length` bytes, or fails and says that the file ends within `what`. */
  async need(length: number, what: string): Promise<void> {
    if (length > this.remaining) {
      throw new InputError(`it is cut short: it ends at byte ${this.source.size}, within ${what}.`);
    }
    if (length <= this.buffered) return;
    this.windowOffset = this.offset;
    this.at = 0;
    this.bytes = await this.source.read(this.windowOffset, Math.max(length, CHUNK_BYTES));
    this.view = viewOf(this.bytes);
  }
}
