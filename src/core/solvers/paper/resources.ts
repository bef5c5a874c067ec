// The distances and the queue size for one search, within its memory limit.
import type { Crew } from "../../wasm/crew.js";
import { CONTROL_MAP, JOB, WALK_ARENA } from "../../wasm/layout.js";
import type { MapQuery } from "../../map/map-query.js";
import type { Problem } from "../../problem/problem.js";
import type { Tools } from "../solver.js";
import { DistanceTransform } from "./distance-transform.js";
import { type Distances, TREE } from "./distances.js";

const PAPERS_VOXELS_PER_SIDE = 300;
/** The transform takes at most a thirty-second of `max_memory_mb`. */
const VOXELS_PER_MB = 2 ** 14;
const CUBES_PER_MB = 64;
const MAX_CUBES = 2 ** 18;

/** A crew keeps its transform, or what is built of it, from scan to scan. */
const kept = new WeakMap<Crew, { mapNumber: number; transform: DistanceTransform }>();

/** The transform lies in the fast solver's arena. That solver names the arena in its job before it writes there. */
function transformOf(crew: Crew, query: MapQuery, maxMemoryMb: number): DistanceTransform {
  const { heap, workspace } = crew;
  const mapNumber = heap.load(CONTROL_MAP);
  const last = kept.get(crew);
  if (last?.mapNumber === mapNumber && heap.get(JOB, WALK_ARENA) === 0) return last.transform;
  heap.setJob(WALK_ARENA, 0);
  const voxels = Math.min(workspace.arenaBytes / 2, VOXELS_PER_MB * maxMemoryMb);
  const room = new Uint16Array(heap.bytes.buffer, workspace.arena, voxels);
  const transform = new DistanceTransform(query, room, PAPERS_VOXELS_PER_SIDE);
  kept.set(crew, { mapNumber, transform });
  return transform;
}

export function planResources(
  { settings }: Problem,
  { crew, query, clock }: Tools,
): { distances: Distances; maxCubes: number } {
  const maxCubes = Math.min(MAX_CUBES, CUBES_PER_MB * settings.maxMemoryMb);
  if (settings.paperDistances === "kdtree") return { distances: TREE, maxCubes };
  const transform = transformOf(crew, query, settings.maxMemoryMb);
  return { distances: transform.build(() => clock.isOver()) ? transform : TREE, maxCubes };
}
