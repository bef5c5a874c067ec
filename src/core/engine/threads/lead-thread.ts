// The thread that prepares the map and runs each search, with the helpers at its call.
import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../../errors/input-error.js";
import { Crew } from "../../wasm/crew.js";
import { Heap } from "../../wasm/heap.js";
import { instantiateKernel } from "../../wasm/kernel.js";
import { CONTROL_CANCEL } from "../../wasm/layout.js";
import { prepareMap } from "../../map/prepare.js";
import { type Clock, nowS, startClock } from "../../solvers/clock.js";
import { askTile, indexTile } from "../../tiles/tile-places.js";
import { locateAndRetry } from "../locate-and-retry.js";
import { oneForEachMap } from "./map-change.js";
import type { Order, Reply, ThreadData } from "./protocol.js";
import { clearInTile, solveInTile } from "../tiled/tile-visit.js";
import { warmUp } from "./warm-up.js";
import { yieldPriority } from "./yield-priority.js";

const PROGRESS_PERIOD_S = 0.05;

yieldPriority();
const { module, memory, workspace } = workerData as ThreadData;
const heap = new Heap(memory);
let clock: Clock | undefined;
const isOver = (): boolean => clock?.isOver() ?? false;
const crewNow = oneForEachMap(
  heap,
  () => new Crew(heap, instantiateKernel(module, memory, workspace.scratches[0], isOver), workspace),
);

function reply(message: Reply): void {
  parentPort?.postMessage(message);
}

function throttledProgress(): (value: unknown) => void {
  let lastS = nowS();
  return (value) => {
    if (nowS() - lastS < PROGRESS_PERIOD_S) return;
    lastS = nowS();
    reply({ kind: "progress", value });
  };
}

function start(startS: number, timeoutS: number): Clock {
  return (clock = startClock(startS, timeoutS, () => heap.load(CONTROL_CANCEL) !== 0));
}

/** It tells the time of the whole search, and is over for good once the visit has been due. */
function startVisit(startS: number, isDue: (sinceS: number) => boolean): Clock {
  const [search, fromS] = [start(startS, Infinity), nowS()];
  let hasEnded = false;
  return (clock = { ...search, isOver: () => (hasEnded ||= search.isCancelled() || isDue(nowS() - fromS)) });
}

function obey({ kind, request }: Order): unknown {
  const crew = crewNow();
  const threads = "settings" in request ? request.settings.threads : "auto";
  crew.useThreads(threads === "auto" ? Infinity : threads);
  switch (kind) {
    case "prepare":
      return prepareMap(crew, request, throttledProgress());
    case "warmUp":
      return warmUp(crew, request, start);
    case "indexTile":
      return indexTile(request);
    case "askTile":
      return askTile(request);
    case "solveTile":
      return solveInTile(crew, request, (isDue) => startVisit(request.startS, isDue));
    case "clearTile":
      return clearInTile(crew, request, (isDue) => startVisit(request.startS, isDue));
    case "locate":
      return locateAndRetry(
        { crew, map: request.map, request, clock: start(request.startS, request.settings.timeoutS) },
        throttledProgress(),
        (value) => reply({ kind: "early", value }),
      );
  }
}

parentPort?.on("message", (order: Order) => {
  try {
    reply({ kind: "answer", value: obey(order) });
  } catch (error) {
    // Anything else may have left the helpers in mid-task, so it ends this thread and all are replaced.
    if (!(error instanceof InputError)) throw error;
    reply({ kind: "refusal", message: error.message });
  }
});
