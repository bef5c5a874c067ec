import type { Heap } from "./heap.js";
import type { Kernel } from "./kernel.js";
import { CONTROL_ACTIVE, CONTROL_EPOCH, CONTROL_OPEN, CONTROL_THREADS, CONTROL_TICKET, JOB_TASK } from "./layout.js";
import type { Workspace } from "./workspace.js";

/** Tasks follow each other within microseconds during a search, far sooner than a sleeping thread wakes. */
const SPINS_BEFORE_SLEEP = 100_000;

function waitWhile(heap: Heap, control: number, value: number): void {
  for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) if (heap.load(control) !== value) return;
  Atomics.wait(heap.i32, control >>> 2, value);
}

/** The lead thread's handle on all threads. Every task is shared out by ticket, so a late helper delays nobody. */
export class Crew {
  constructor(
    readonly heap: Heap,
    readonly kernel: Kernel,
    readonly workspace: Workspace,
  ) {}

  get threads(): number {
    return this.heap.load(CONTROL_THREADS);
  }

  useThreads(count: number): void {
    this.heap.store(CONTROL_THREADS, Math.min(count, this.workspace.scratches.length));
  }

  /** Runs the job that has been written to memory, on this thread only. */
  runAlone(task: number): void {
    this.heap.setJob(JOB_TASK, task);
    this.heap.store(CONTROL_TICKET, 0);
    this.kernel.runTask();
  }

  run(task: number): void {
    const { heap } = this;
    if (this.threads === 1) return this.runAlone(task);
    heap.setJob(JOB_TASK, task);
    heap.store(CONTROL_TICKET, 0);
    heap.store(CONTROL_OPEN, 1);
    Atomics.add(heap.i32, CONTROL_EPOCH >>> 2, 1);
    Atomics.notify(heap.i32, CONTROL_EPOCH >>> 2);
    this.kernel.runTask();
    heap.store(CONTROL_OPEN, 0);
    for (let active; (active = heap.load(CONTROL_ACTIVE)) !== 0;) waitWhile(heap, CONTROL_ACTIVE, active);
  }
}

/** A helper thread's whole life. It counts itself in before it looks, so the lead cannot miss one that is working. */
export function serveCrew(heap: Heap, kernel: () => Kernel, threadIndex: number): never {
  for (;;) {
    const epoch = heap.load(CONTROL_EPOCH);
    Atomics.add(heap.i32, CONTROL_ACTIVE >>> 2, 1);
    if (heap.load(CONTROL_OPEN) !== 0 && threadIndex < heap.load(CONTROL_THREADS)) kernel().runTask();
    Atomics.sub(heap.i32, CONTROL_ACTIVE >>> 2, 1);
    Atomics.notify(heap.i32, CONTROL_ACTIVE >>> 2);
    waitWhile(heap, CONTROL_EPOCH, epoch);
  }
}
