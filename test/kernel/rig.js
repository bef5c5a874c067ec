// The engine on the test's own thread. Only this file and cells.js know how its records are laid out.
import fc from "fast-check";
import { seededRandom } from "../../dist/core/geometry/random.js";
import { Crew } from "../../dist/core/wasm/crew.js";
import { Heap } from "../../dist/core/wasm/heap.js";
import { compileKernel, createMemory, instantiateKernel } from "../../dist/core/wasm/kernel.js";
import * as L from "../../dist/core/wasm/layout.js";
import { planWorkspace } from "../../dist/core/wasm/workspace.js";
import { readGrid, writeFill } from "../../dist/core/map/known-cells.js";
import { MapQuery } from "../../dist/core/map/map-query.js";
import { prepareMap } from "../../dist/core/map/prepare.js";
import { levelRecord } from "../../dist/core/map/prepared-map.js";
import { locate } from "../../dist/core/engine/locate.js";
import { poseProblem } from "../../dist/core/problem/problem.js";
import { transformVoids } from "../../dist/core/problem/void-cost.js";
import { Walker } from "../../dist/core/solvers/fast/walker.js";
import { resolveSettings } from "../../dist/core/settings/resolve.js";
import { costAt, occupiedCentres, rowsOf, voidCostAt, withoutStrays } from "./brute-force.js";

const module = await compileKernel();
const workspace = planWorkspace(module, 64 << 20, 1, Infinity, 1 << 12);
const memory = createMemory(workspace.end);
const heap = new Heap(memory);

/** Checks a property on seeded cases. GOICP_SEED draws others, and GOICP_RUNS multiplies their number. */
export function forAll(t, numRuns, arbitraries, check) {
  const seed = Number(process.env.GOICP_SEED ?? 1);
  const cases = fc.record({ ...arbitraries, seed: fc.noBias(fc.integer()) });
  const property = fc.property(cases, (drawn) => void check({ ...drawn, random: seededRandom(drawn.seed) }));
  const options = { seed, numRuns: numRuns * Number(process.env.GOICP_RUNS ?? 1), endOnFailure: true };
  t.doesNotThrow(() => fc.assert(property, { ...options, includeErrorInReport: true }), `holds in ${numRuns} cases`);
}

/** Prepares a map, given as a list of points or as a grid. All rigs share one memory, so this ends the one before. */
export function openRig(source, { cutoffM = "auto", mapBytes = workspace.mapEnd } = {}) {
  const kernel = instantiateKernel(module, memory, workspace.scratches[0]);
  const crew = new Crew(heap, kernel, { ...workspace, mapEnd: mapBytes });
  crew.useThreads(1);
  // The engine gives each map a fresh memory, and so never clears these.
  heap.bytes.fill(0, workspace.field, workspace.candidateColumns);
  heap.set(L.FILL, L.FILL_WIDTH, 0);
  const { points, cells } = source.cells ? readGrid(source, 1) : { points: Float64Array.from(source.flat()) };
  const map = { ...prepareMap(crew, { points, hash: "", cutoffM }, () => {}), cells };
  if (cells) writeFill(heap, workspace.fillBits, cells, map.origin);
  const inLocal = (list) => list.map((point) => point.map((value, axis) => value - map.origin[axis]));
  const local = inLocal(rowsOf(points, 3));
  const solid = inLocal(cells ? occupiedCentres(source) : withoutStrays(source, map.strayRadiusM));
  return { heap, kernel, crew, map, local, solid, query: new MapQuery(heap, kernel, map) };
}

/**
 * Sets a scan, given as a list of points, before the kernel, whole. Poses are of the sample in the map's local frame.
 * `voids` are rows in the scan's frame, which take the place of the scan's own.
 */
export function poseScan(rig, scan, { voids, ...options } = {}) {
  const objective = voids ? "rays" : "truncated";
  const settings = resolveSettings({ search: "full", maxRangeM: 1e12, sampleSize: 256, objective, ...options });
  let problem = poseProblem(rig.crew, rig.map, Float64Array.from(scan.flat()), settings);
  if (voids) {
    const voidsInScan = Float64Array.from(voids.flat());
    problem = { ...problem, voidsInScan, voids: transformVoids(problem.domain.sampleFromScan, voidsInScan) };
  }
  const sample = Array.from({ length: problem.sampleSize }, (_, i) => [...problem.sample.subarray(3 * i, 3 * i + 3)]);
  const walker = new Walker(rig.crew, rig.query, problem);
  const voidRows = rowsOf(problem.voids, 6);
  const voidCost = (pose) => voidCostAt(rig.solid, voidRows, pose);
  const cost = (pose) => costAt(rig.local, sample, pose, problem.rule) + voidCost(pose);
  return { ...rig, problem, sample, voids: voidRows, walker, voidCost, cost };
}

export function goalOf(threshold, changes = {}) {
  return { threshold, findBelow: 0, capM: Infinity, balls: [], minimaOnly: false, ...changes };
}

/** A search that ends at the given look at the clock, whatever the machine, or sooner once its bounds are enough. */
export function locateWithin(rig, scan, options, looks, isEnough = () => false) {
  let left = looks;
  const clock = { elapsedS: () => 0, isCancelled: () => false, isOver: () => --left < 0 };
  const request = { scan: Float64Array.from(scan.flat()), settings: resolveSettings(options), guesses: [] };
  return locate(rig.crew, rig.map, { ...request, scansMerged: 1 }, clock, {
    onProgress: (bounds) => isEnough(bounds) && (left = 0),
  });
}

/** The byte that a level stores for an entry. */
export function storedEntry(level, [x, y, z]) {
  const at = (slot) => heap.get(levelRecord(level), slot);
  const slot = (x >> 2) + Math.imul(y >> 2, at(L.LEVEL_STRIDE_Y)) + Math.imul(z >> 2, at(L.LEVEL_STRIDE_Z));
  const brick = heap.u32[at(L.LEVEL_DIRECTORY) / 4 + (slot & (at(L.LEVEL_SLOTS) - 1))];
  return heap.bytes[brick + 96 * (z & 3) + 24 * (y & 3) + 12 * (x & 1) + 2 * (x & 2)];
}

function distancesBy(kernel, measure, positions) {
  const block = workspace.scratches[0] + kernel.POINTS.value;
  positions.forEach((at, i) => at.forEach((value, axis) => (heap.f32[block / 4 + 16 * axis + i] = value)));
  measure();
  return positions.map((_, i) => Math.sqrt(heap.f32[(block + kernel.SQUARED_DISTANCES.value) / 4 + i]));
}

/** The exact stage's distances for 16 positions. */
export function measuredDistances({ kernel }, positions, reachM) {
  heap.setJob(L.WALK_LIST_BYTES, workspace.listBytes);
  kernel.useReach(reachM);
  return distancesBy(kernel, kernel.measureExactly, positions);
}

export function cornerDistances({ kernel }, positions) {
  return distancesBy(kernel, kernel.measureByCorners, positions);
}

export function cornerTable() {
  const record = levelRecord(L.CORNER_LEVEL);
  return { pitchM: heap.get(record, L.LEVEL_SIDE) / 2, unitM: heap.get(record, L.LEVEL_UNIT) };
}

/** Leaves the walks of the scan last posed only this much room to park in. */
export function limitArena(bytes) {
  heap.setJob(L.WALK_ARENA_BYTES, bytes);
}
