// Drives the kernel's branch and bound, one round at a time, on all threads.
import type { Pose } from "../../geometry/pose.js";
import type { Guess } from "../findings.js";
import { mapAxes, type Vec3 } from "../../geometry/vector.js";
import { rotationFromQuaternion } from "../../geometry/rotation.js";
import type { Crew } from "../../wasm/crew.js";
import * as L from "../../wasm/layout.js";
import { MAX_QUEUE_ITEMS } from "../../wasm/workspace.js";
import type { MapQuery } from "../../map/map-query.js";
import type { Problem } from "../../problem/problem.js";
import { rootCells, rootLevel, rootTurns, type TurnBox, turnWidthRad } from "./roots.js";
import { type Goal, writeDomain, writeGoal, writeSample, writeVoids } from "./walk-job.js";

/** The address of a set of poses in the arena. Items never change, so any number of sweeps may hold one. */
export type Item = number;

export interface Round {
  /** How many items it took from the end of the queue. What it left undone of them is in the three lists. */
  readonly taken: number;
  readonly open: Item[];
  readonly inside: Item[];
  readonly deferred: Item[];
  /** The least bound of any poses that it had to give up on. */
  readonly abandonedFloor: number;
  /** Whether any box was bounded for its minima only. */
  readonly usedMinima: boolean;
  /** Whether any box within the guard needed exact distances. */
  readonly metGuard: boolean;
  readonly guesses: Guess[];
  readonly found: Pose[];
  readonly work: number;
}

const MAX_ROOT_ITEMS = 8192;
/** Keeps the indices of cells and voxels within int32. */
const MAX_CLEARANCE_IN_SPACINGS = 2 ** 28;
/** Keeps the roots few enough to list. */
const MAX_CLEARANCE_IN_COARSEST = 4;
const MIN_CELLS_PER_ITEM = 64;
/** The smallest item takes at least this much work, so a round cannot take more items than its budget over this. */
const LEAST_ITEM_WORK = 8;

export class Walker {
  private arenaUsed = 0;
  private cachedRoots: { items: Item[]; clearanceM: number } | undefined;

  constructor(
    private readonly crew: Crew,
    private readonly query: MapQuery,
    private readonly problem: Problem,
  ) {
    writeSample(crew, problem);
    writeVoids(crew, problem);
    writeDomain(crew, problem);
  }

  floorOf(item: Item): number {
    return this.crew.heap.get(item, L.ITEM_FLOOR);
  }

  turnOf(item: Item): TurnBox {
    const { heap } = this.crew;
    const corner = (field: number): Vec3 => mapAxes((axis) => heap.get(item, field + axis));
    return { face: heap.get(item, L.BOX_FACE), min: corner(L.BOX_ROTATION_MIN), max: corner(L.BOX_ROTATION_MAX) };
  }

  /** Items that cover the domain, but for poses that put every point at least `clearanceM` from the map. */
  roots(wantedM: number): { items: readonly Item[]; clearanceM: number } {
    const { spacingM, levels } = this.problem.map;
    const coarsestM = levels[levels.length - 1].sideM;
    const clearanceM = Math.min(wantedM, MAX_CLEARANCE_IN_SPACINGS * spacingM, MAX_CLEARANCE_IN_COARSEST * coarsestM);
    if (this.cachedRoots && this.cachedRoots.clearanceM >= clearanceM) return this.cachedRoots;
    const { heap } = this.crew;
    const { level, cells } = rootCells(this.problem, this.query, rootLevel(this.problem), clearanceM);
    const turns = rootTurns(this.problem.domain, turnWidthRad(this.problem, level));
    const perItem = Math.max(MIN_CELLS_PER_ITEM, Math.ceil((cells.length * turns.length) / MAX_ROOT_ITEMS));
    const list = this.allocate(
      cells.length * L.CELL_BYTES + turns.length * Math.ceil(cells.length / perItem) * 8 * L.ITEM_SIZE,
    );
    if (list === undefined) return this.cachedRoots ?? { items: [], clearanceM: 0 };
    cells.forEach(([x, y, z], i) => heap.i32.set([x, y, z, 0], list / 4 + 4 * i));
    const items: Item[] = [];
    for (let first = 0; first < cells.length; first += perItem) {
      for (const turn of turns) {
        const item = list + cells.length * L.CELL_BYTES + items.length * 8 * L.ITEM_SIZE;
        heap.set(item, L.BOX_FACE, turn.face);
        heap.setAll(item, L.BOX_ROTATION_MIN, turn.min);
        heap.setAll(item, L.BOX_ROTATION_MAX, turn.max);
        heap.set(item, L.ITEM_LEVEL, level);
        heap.set(item, L.ITEM_CELLS, list + first * L.CELL_BYTES);
        heap.set(item, L.ITEM_CELL_COUNT, Math.min(perItem, cells.length - first));
        heap.set(item, L.ITEM_FLOOR, 0);
        items.push(item);
      }
    }
    return (this.cachedRoots = { items, clearanceM });
  }

  /** Walks items from the end of the queue until about `budget` units of work are spent, or a thread runs dry. */
  round(queue: readonly Item[], goal: Goal, budget: number): Round {
    const { heap, workspace } = this.crew;
    const count = Math.min(queue.length, MAX_QUEUE_ITEMS, Math.ceil(budget / LEAST_ITEM_WORK));
    for (let i = 0; i < count; i++) heap.u32[workspace.queue / 4 + i] = queue[queue.length - 1 - i];
    writeGoal(this.crew, this.problem, goal);
    heap.setJob(L.JOB_INPUT, workspace.queue);
    heap.setJob(L.JOB_INPUT_COUNT, count);
    heap.setJob(L.WALK_BUDGET, budget);
    heap.store(L.CONTROL_STOP, 0);
    heap.store(L.CONTROL_WORK, 0);
    heap.store(L.CONTROL_USED, this.arenaUsed);
    const reports = workspace.scratches.slice(0, this.crew.threads);
    for (const report of reports) this.clearReport(report);
    this.crew.run(L.TASK_WALK);
    this.arenaUsed = heap.load(L.CONTROL_USED);
    return {
      taken: Math.min(count, heap.load(L.CONTROL_TICKET)),
      open: this.readItems(reports, L.REPORT_OPEN),
      inside: this.readItems(reports, L.REPORT_INSIDE),
      deferred: this.readItems(reports, L.REPORT_DEFERRED),
      abandonedFloor: Math.min(...reports.map((report) => heap.get(report, L.REPORT_ABANDONED_FLOOR))),
      usedMinima: reports.some((report) => heap.get(report, L.REPORT_USED_MINIMA) !== 0),
      metGuard: reports.some((report) => heap.get(report, L.REPORT_MET_GUARD) !== 0),
      guesses: this.readGuesses(reports),
      found: reports
        .filter((report) => heap.get(report, L.REPORT_FOUND_COST) < Infinity)
        .map((report) => this.readPose(report, L.REPORT_FOUND_POSE)),
      work: heap.load(L.CONTROL_WORK),
    };
  }

  private allocate(bytes: number): number | undefined {
    if (this.arenaUsed + bytes > this.crew.workspace.arenaBytes) return undefined;
    this.arenaUsed += bytes;
    return this.crew.workspace.arena + this.arenaUsed - bytes;
  }

  private clearReport(report: number): void {
    const { heap } = this.crew;
    heap.set(report, L.REPORT_OPEN, 0);
    heap.set(report, L.REPORT_INSIDE, 0);
    heap.set(report, L.REPORT_DEFERRED, 0);
    heap.set(report, L.REPORT_USED_MINIMA, 0);
    heap.set(report, L.REPORT_MET_GUARD, 0);
    heap.set(report, L.REPORT_ABANDONED_FLOOR, Infinity);
    heap.set(report, L.REPORT_FOUND_COST, Infinity);
    for (let i = 0; i < L.MAX_GUESSES; i++)
      heap.set(report, L.REPORT_GUESSES + i * L.GUESS_SIZE + L.POSE_SIZE, Infinity);
  }

  private readItems(reports: readonly number[], list: number): Item[] {
    const { heap } = this.crew;
    const items: Item[] = [];
    for (const report of reports) {
      for (let item = heap.get(report, list); item !== 0; item = heap.get(item, L.ITEM_NEXT)) items.push(item);
    }
    return items;
  }

  private readGuesses(reports: readonly number[]): Guess[] {
    const guesses: Guess[] = [];
    for (const report of reports) {
      for (let slot = L.REPORT_GUESSES; slot < L.REPORT_GUESSES + L.MAX_GUESSES * L.GUESS_SIZE; slot += L.GUESS_SIZE) {
        const rank = this.crew.heap.get(report, slot + L.POSE_SIZE);
        if (rank < Infinity) guesses.push({ pose: this.readPose(report, slot), rank });
      }
    }
    return guesses.sort((a, b) => a.rank - b.rank);
  }

  private readPose(record: number, slot: number): Pose {
    const at = (i: number): number => this.crew.heap.get(record, slot + i);
    return {
      rotation: rotationFromQuaternion({ w: at(0), x: at(1), y: at(2), z: at(3) }),
      translation: [at(4), at(5), at(6)],
    };
  }
}
