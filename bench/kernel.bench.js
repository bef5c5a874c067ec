// The table bound's time for one point and eight cells, beside the time of one cached load on the same core.
import { seededRandom } from "../dist/core/geometry/random.js";
import { planMemory } from "../dist/core/engine/threads/memory-plan.js";
import { Crew } from "../dist/core/wasm/crew.js";
import { Heap } from "../dist/core/wasm/heap.js";
import { compileKernel, createMemory, instantiateKernel } from "../dist/core/wasm/kernel.js";
import * as L from "../dist/core/wasm/layout.js";
import { MapQuery } from "../dist/core/map/map-query.js";
import { prepareMap } from "../dist/core/map/prepare.js";
import { poseProblem } from "../dist/core/problem/problem.js";
import { Walker } from "../dist/core/solvers/fast/walker.js";
import { DEFAULT_SETTINGS } from "../dist/core/settings/resolve.js";
import { cameraMount, depthFrame, freeStance, furnishedRoom, mapCloud, poseAt } from "../dist/dev/simulation/index.js";
import { figure, median, printTable } from "./support/table.js";

function nanosecondsEach(count, work) {
  const times = Array.from({ length: 400 }, () => {
    const startMs = performance.now();
    work();
    return (1e6 * (performance.now() - startMs)) / count;
  });
  return figure(median(times.slice(200)));
}

const room = furnishedRoom(1);
const random = seededRandom(1);
const points = mapCloud(room, 0.04);
const module = await compileKernel();
const workspace = planMemory(module, points.length / 3, 1, DEFAULT_SETTINGS.maxMemoryMb);
const memory = createMemory(workspace.end);
const heap = new Heap(memory);
const crew = new Crew(heap, instantiateKernel(module, memory, workspace.scratches[0]), workspace);
crew.useThreads(1);
const map = prepareMap(crew, { points, hash: "", cutoffM: "auto" }, () => {});
const scan = depthFrame(room, poseAt(freeStance(room, random), cameraMount([0, 0, 1], 15)), random).points;
const problem = poseProblem(crew, map, scan, DEFAULT_SETTINGS);
const walker = new Walker(crew, new MapQuery(heap, crew.kernel, map), problem);

// No cell reaches this threshold, so every call reads every point.
walker.round([], { threshold: 1e3, findBelow: 0, capM: Infinity, balls: [], minimaOnly: false }, 1e9);
const [root] = walker.roots(problem.rule.cutoffM).items;
const [level, cells, count] = [L.ITEM_LEVEL, L.ITEM_CELLS, L.ITEM_CELL_COUNT].map((slot) => heap.get(root, slot));
crew.kernel.loadTurn(root);
const bound = nanosecondsEach(20 * count * problem.sampleSize, () => {
  for (let i = 0; i < 20; i++) crew.kernel.boundChildren(level - 1, cells, count, workspace.fitPoints);
});

const words = Int32Array.from({ length: 4096 }, () => 4096 * random());
const load = nanosecondsEach(64 * 2 * words.length, () => {
  let sum = 0;
  for (let pass = 0; pass < 64; pass++) {
    for (let i = 0; i < 4096; i += 4)
      sum ^= words[words[i]] ^ words[words[i + 1]] ^ words[words[i + 2]] ^ words[words[i + 3]];
  }
  words[0] = sum;
});

printTable([
  { "One point against eight cells, 4.5 loads (ns)": bound, "One cached load in a JavaScript loop (ns)": load },
]);
