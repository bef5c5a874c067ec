import { createRequire } from "node:module";

/** The package has no types. */
interface Lz4Module {
  readonly HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  _createDecompressionContext(): number;
  _decompressFrame(context: number, to: number, toBytes: number, from: number, fromBytes: number): number;
}

/** The package's own wrapper keeps its context after an error, and then fails on every good frame too. */
export async function loadLz4(): Promise<(frame: Uint8Array, size: number) => Uint8Array> {
  const load = createRequire(import.meta.url)("@foxglove/wasm-lz4/dist/wasm-lz4.js") as () => Promise<Lz4Module>;
  const lz4 = await load();
  let context = lz4._createDecompressionContext();
  return (frame, size) => {
    const from = lz4._malloc(frame.length + size);
    if (from === 0) throw new Error(`there is not enough memory to unpack ${size} bytes`);
    const to = from + frame.length;
    try {
      lz4.HEAPU8.set(frame, from);
      const length = lz4._decompressFrame(context, to, size, from, frame.length);
      if (length !== size) context = lz4._createDecompressionContext();
      if (length < 0) throw new Error("a chunk cannot be unpacked as lz4");
      return lz4.HEAPU8.slice(to, to + length);
    } finally {
      lz4._free(from);
    }
  };
}
