// The distances and the queue size for one search, within its memory limit.
import type { Crew } from "../kernel/crew.js";
import type { Problem } from "../problem/problem.js";
import type { Tools } from "../search/solution.js";
import { DistanceTransform } from "./distance-transform.js";
import { type Distances, TreeDistances } from "./distances.js";

const PAPERS_VOXELS_PER_SIDE = 300;
/** The transform takes at most a thirty-second of `max_memory_mb`, and the three queues about as much together. */
const VOXELS_PER_MB = 2 ** 14;
const CUBES_PER_MB = 64;
const MAX_CUBES = 2 ** 18;

/** A crew serves one map, and keeps its transform, or what is built of it, from scan to scan. */
const transforms = new WeakMap<Crew, DistanceTransform>();

export function planResources(
  { settings }: Problem,
  { crew, query, clock }: Tools,
): { distances: Distances; tree: Distances; maxCubes: number } {
  const tree = new TreeDistances(query);
  const maxCubes = Math.min(MAX_CUBES, CUBES_PER_MB * settings.maxMemoryMb);
  if (settings.paperDistances === "kdtree") return { distances: tree, tree, maxCubes };
  const voxelsPerSide = Math.min(PAPERS_VOXELS_PER_SIDE, Math.floor(Math.cbrt(VOXELS_PER_MB * settings.maxMemoryMb)));
  const transform = transforms.get(crew) ?? new DistanceTransform(query, voxelsPerSide);
  transforms.set(crew, transform);
  return { distances: transform.build(() => clock.isOver()) ? transform : tree, tree, maxCubes };
}
