import { Worker } from "node:worker_threads";
import { InputError, messageOf } from "../../errors/input-error.js";
import { Heap } from "../../wasm/heap.js";
import { CONTROL_ACTIVE, CONTROL_CANCEL, CONTROL_OPEN } from "../../wasm/layout.js";
import type { Orders, Reply, SharedEngine, ThreadData } from "./protocol.js";

interface Running {
  readonly onReply: (reply: Reply) => void;
  readonly onDeath: (cause: string) => void;
}

interface Listeners<Order extends Orders[keyof Orders]> {
  readonly onProgress?: (progress: Order["progress"]) => void;
  /** For an answer that is given before the order is done. */
  readonly onEarly?: (answer: Order["answer"]) => void;
  readonly signals?: AbortSignal[];
}

/** The worker threads of one map. They take one order at a time, and are all replaced when one dies. */
export class Threads {
  private readonly heap: Heap;
  private workers: Worker[] = [];
  private running: Running | undefined;
  private ending: Promise<unknown> = Promise.resolve();

  constructor(private readonly shared: SharedEngine) {
    this.heap = new Heap(shared.memory);
    this.spawn();
  }

  async order<Kind extends keyof Orders>(
    kind: Kind,
    request: Orders[Kind]["request"],
    { onProgress, onEarly, signals = [] }: Listeners<Orders[Kind]> = {},
  ): Promise<Orders[Kind]["answer"]> {
    if (this.workers.length === 0) {
      await this.ending;
      this.spawn();
    }
    const [lead] = this.workers;
    const cancel = (): void => this.heap.store(CONTROL_CANCEL, 1);
    this.heap.store(CONTROL_CANCEL, Number(signals.some((signal) => signal.aborted)));
    for (const signal of signals) signal.addEventListener("abort", cancel);
    lead.ref();
    try {
      return await new Promise((resolve, reject) => {
        this.running = {
          onDeath: (cause) => reject(new Error(`a search thread died (${cause}); the next search gets new ones`)),
          onReply: (reply) => {
            if (reply.kind === "refusal") reject(new InputError(reply.message));
            else if (reply.kind === "answer") resolve(reply.value as Orders[Kind]["answer"]);
            else if (reply.kind === "early") onEarly?.(reply.value as Orders[Kind]["answer"]);
            else onProgress?.(reply.value as Orders[Kind]["progress"]);
          },
        };
        lead.postMessage({ kind, request });
      });
    } finally {
      this.running = undefined;
      for (const signal of signals) signal.removeEventListener("abort", cancel);
      if (this.workers.includes(lead)) lead.unref();
    }
  }

  async end(): Promise<void> {
    const workers = this.workers.splice(0);
    if (workers.length > 0) this.ending = Promise.all(workers.map((worker) => worker.terminate()));
    await this.ending;
  }

  private spawn(): void {
    this.heap.store(CONTROL_OPEN, 0);
    this.heap.store(CONTROL_ACTIVE, 0);
    this.workers = this.shared.workspace.scratches.map((_, threadIndex) => {
      const workerData: ThreadData = { ...this.shared, threadIndex };
      const script = new URL(threadIndex === 0 ? "./lead-thread.js" : "./helper-thread.js", import.meta.url);
      // The host's own flags, such as --input-type or a loader, are not meant for these scripts.
      const worker = new Worker(script, { workerData, execArgv: [] });
      worker.on("message", (reply: Reply) => this.workers.includes(worker) && this.running?.onReply(reply));
      worker.on("error", (error) => this.bury(worker, messageOf(error)));
      worker.on("exit", (code) => this.bury(worker, `exit code ${code}`));
      worker.unref();
      return worker;
    });
  }

  /** The map is only read during a search, so it outlives any thread. */
  private bury(worker: Worker, cause: string): void {
    if (!this.workers.includes(worker)) return;
    void this.end();
    this.running?.onDeath(cause);
  }
}
