import { JOB } from "./layout.js";

/** Typed views of the shared memory, and access to the records of layout.ts. */
export class Heap {
  readonly bytes: Uint8Array;
  readonly i32: Int32Array;
  readonly u32: Uint32Array;
  readonly f32: Float32Array;
  readonly f64: Float64Array;

  constructor({ buffer }: WebAssembly.Memory) {
    this.bytes = new Uint8Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }

  get(record: number, slot: number): number {
    return this.f64[(record >>> 3) + slot];
  }

  set(record: number, slot: number, value: number): void {
    this.f64[(record >>> 3) + slot] = value;
  }

  setAll(record: number, firstSlot: number, values: readonly number[]): void {
    for (let i = 0; i < values.length; i++) this.set(record, firstSlot + i, values[i]);
  }

  setJob(slot: number, value: number): void {
    this.set(JOB, slot, value);
  }

  load(control: number): number {
    return Atomics.load(this.i32, control >>> 2);
  }

  store(control: number, value: number): void {
    Atomics.store(this.i32, control >>> 2, value);
  }
}

const CACHE_LINE_BYTES = 64;

export function alignUp(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
}
