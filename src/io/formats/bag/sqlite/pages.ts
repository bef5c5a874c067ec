// The SQLite file format, as far as reading a table from start to end needs it. The packages that run on Node 20
// without a compiler hold the whole file in memory, or need to write a lock beside it.
import { InputError } from "../../../../core/errors/input-error.js";
import { type ByteSource, viewOf } from "../../bytes/byte-source.js";
import { MAX_RECORD_BYTES } from "../storage.js";
import { varintAt } from "./record.js";

const FILE_HEADER_BYTES = 100;
const [INTERIOR_PAGE, LEAF_PAGE] = [5, 13];
const MAX_DEPTH = 20;
/** A whole number of pages of any size. Pages that follow one another mostly share a read. */
const BLOCK_BYTES = 1 << 16;

/** One row as its leaf page holds it: the start of its record, and where the rest is. */
export interface Cell {
  readonly rowId: number;
  readonly size: number;
  readonly local: Uint8Array;
  readonly overflowPage: number;
}

export class Pages {
  private block: { offset: number; bytes: Uint8Array } | undefined;

  private constructor(
    private readonly source: ByteSource,
    private readonly pageBytes: number,
    private readonly usableBytes: number,
  ) {}

  static async open(source: ByteSource): Promise<Pages> {
    if (source.size < 512) throw new InputError(`it is cut short: it ends at byte ${source.size}.`);
    const header = viewOf(await source.read(0, FILE_HEADER_BYTES));
    const pageBytes = header.getUint16(16) === 1 ? 65536 : header.getUint16(16);
    const usableBytes = pageBytes - header.getUint8(20);
    if (usableBytes < 480 || BLOCK_BYTES % pageBytes !== 0) throw new InputError(`its pages have ${pageBytes} bytes.`);
    if (header.getUint32(56) > 1) throw new InputError("its text is UTF-16, so it is not a bag.");
    return new Pages(source, pageBytes, usableBytes);
  }

  /** The rows of the table whose tree starts at `root`, in the order of their ids. */
  async *cells(root: number): AsyncGenerator<Cell> {
    const waiting = [{ number: root, depth: 0 }];
    let pagesLeft = this.source.size / this.pageBytes;
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { number, depth } = next;
      const page = await this.page(number);
      const [view, start] = [viewOf(page), number === 1 ? FILE_HEADER_BYTES : 0];
      const isLeaf = page[start] === LEAF_PAGE;
      if ((!isLeaf && page[start] !== INTERIOR_PAGE) || depth > MAX_DEPTH || pagesLeft-- < 1) {
        throw new InputError(`it is damaged: the page at byte ${(number - 1) * this.pageBytes} is out of place.`);
      }
      const pointers = start + (isLeaf ? 8 : 12);
      const places = Array.from({ length: view.getUint16(start + 3) }, (_, i) => view.getUint16(pointers + 2 * i));
      if (isLeaf) for (const at of places) yield this.cellAt(page, at);
      else
        for (const at of [start + 8, ...places.reverse()])
          waiting.push({ number: view.getUint32(at), depth: depth + 1 });
    }
  }

  async wholeRecord({ size, local, overflowPage }: Cell): Promise<Uint8Array> {
    if (size > Math.min(this.source.size, MAX_RECORD_BYTES)) throw new InputError(`it has a row of ${size} bytes.`);
    const record = new Uint8Array(size);
    record.set(local);
    for (let filled = local.length, next = overflowPage; filled < size; filled += this.usableBytes - 4) {
      const page = await this.page(next);
      record.set(page.subarray(4, 4 + size - filled), filled);
      next = viewOf(page).getUint32(0);
    }
    return record;
  }

  private cellAt(page: Uint8Array, at: number): Cell {
    const view = viewOf(page);
    const [size, afterSize] = varintAt(view, at);
    const [rowId, start] = varintAt(view, afterSize);
    const most = this.usableBytes - 35;
    if (size <= most) return { rowId, size, local: page.subarray(start, start + size), overflowPage: 0 };
    // The format keeps as much on the leaf as lets the overflow pages be full, or else a fixed least.
    const least = Math.floor(((this.usableBytes - 12) * 32) / 255) - 23;
    const filling = least + ((size - least) % (this.usableBytes - 4));
    const end = start + (filling <= most ? filling : least);
    return { rowId, size, local: page.subarray(start, end), overflowPage: view.getUint32(end) };
  }

  private async page(number: number): Promise<Uint8Array> {
    const offset = (number - 1) * this.pageBytes;
    if (!(offset >= 0 && offset + this.pageBytes <= this.source.size)) {
      throw new InputError(`it is cut short or damaged: it ends at byte ${this.source.size}, without page ${number}.`);
    }
    const blockOffset = offset - (offset % BLOCK_BYTES);
    if (this.block?.offset !== blockOffset) {
      this.block = { offset: blockOffset, bytes: await this.source.read(blockOffset, BLOCK_BYTES) };
    }
    return this.block.bytes.subarray(offset - blockOffset, offset - blockOffset + this.usableBytes);
  }
}
