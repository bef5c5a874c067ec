import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";

/** One thread's instance of the WebAssembly kernel, whose source is in kernel/. Addresses are bytes. */
export interface Kernel {
  readonly SCRATCH_BYTES: { readonly value: number };
  readonly QUERY_SCRATCH_BYTES: { readonly value: number };
  useScratch(address: number): void;
  useTree(): void;
  useLeaves(address: number): void;
  runTask(): void;
  buildTree(records: number, count: number): void;
  fillDirectory(level: number, bricks: number, count: number, saturatedBrick: number): void;
  nearest(x: number, y: number, z: number, reachSquared: number, hint: number): number;
  lastNearestSquared(): number;
  gather(x: number, y: number, z: number, radius: number): number;
  gatheredId(index: number): number;
  spreadPoints(columns: number, count: number, wanted: number, least: number, closeSquared: number): number;
  filledDistance(x: number, y: number, z: number): number;
  matchSample(record: number): number;
  beginTranslations(record: number): void;
  advanceTranslations(work: number): number;
}

let compiled: Promise<WebAssembly.Module> | undefined;

const readKernel = (): Promise<Buffer<ArrayBuffer>> => readFile(new URL("./kernel.wasm", import.meta.url));

export function compileKernel(): Promise<WebAssembly.Module> {
  return (compiled ??= readKernel().then((bytes) => WebAssembly.compile(bytes)));
}

export async function kernelDigest(): Promise<string> {
  return createHash("sha256")
    .update(await readKernel())
    .digest("hex");
}

export function instantiateKernel(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  scratch: number,
  isOver: () => boolean = () => false,
): Kernel {
  const kernel = new WebAssembly.Instance(module, { env: { memory }, host: { isOver } }).exports as unknown as Kernel;
  kernel.useScratch(scratch);
  return kernel;
}

const PAGE_BYTES = 65536;

/** The memory never grows, so views of it stay valid. Pages cost nothing until they are written. */
export function createMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
}
