// Writes the kernel's job record for a walk: the sample and the domain once, and the goal before each round.
import type { Pose } from "../../geometry/pose.js";
import { quaternionFromRotation, radFromDeg } from "../../geometry/rotation.js";
import type { Crew } from "../../wasm/crew.js";
import type { Heap } from "../../wasm/heap.js";
import * as L from "../../wasm/layout.js";
import { planField } from "../../map/field.js";
import { solidOf } from "../../map/prepared-map.js";
import { reachOf } from "../../problem/objective.js";
import type { Problem } from "../../problem/problem.js";
import { VOID_SIZE } from "../../scan/voids.js";
import { finestLevel, turnWidthRad } from "./roots.js";

/** What a round is to do with its items. */
export interface Goal {
  /** Poses that cost at least this are discarded. */
  readonly threshold: number;
  /** A pose outside the balls that costs less ends the round. */
  readonly findBelow: number;
  /** Where the tables cap a distance. It changes how tight their bound is, never whether it holds. */
  readonly capM: number;
  /** Cells within both radii of one of these poses are set aside. */
  readonly balls: readonly Pose[];
  /** Also discards cells that hold no minimum over the domain below the threshold. */
  readonly minimaOnly: boolean;
  /** With `minimaOnly`, bounds 64 positions at once. That takes longer to set up, and wins where boxes must get small. */
  readonly usesLattices?: boolean;
  /** Walks the points' cost alone, which is never more. All rounds of a sweep must agree on it, or it is not sound. */
  readonly ignoresVoids?: boolean;
  /** Within GUARD_IN_RADII of this pose, `minimaOnly` does not apply: a minimum may be pressed against a ball there. */
  readonly guard?: Pose;
  /** The guard is the only ball, and will stay so. The walk is then after the cheapest pose outside it, rim included. */
  readonly isPinned?: boolean;
  /** Boxes whose bound has reached this are put off, so that the lowest bounds are raised first. */
  readonly deferFrom?: number;
  /** For guessing only, since it is not sound: no trimming, a shrunken rotation radius, and a level at which cells are dropped. */
  readonly shortcut?: { readonly chordShare: number; readonly lastLevel: number };
}

export const GUARD_IN_RADII = 1.5;
/** As a share of the cutoff squared, and in cutoffs. */
const VOIDS_IN_TABLES = { fromThreshold: 0.05, upToSide: 1 };
/** Fills up the last four. Nothing can enter it. */
const SPARE_VOID = [0, 0, 0, -1e30, 0, 0];
const SPLIT_SHARE = 0.85;
const BALL_SHRINK = 1 - 1e-7;

export function writeSample({ heap, workspace }: Crew, problem: Problem): void {
  const { sample, sampleSize, extent, rule } = problem;
  const columns = workspace.sampleColumns / 4;
  for (let i = 0; i < 16 * Math.ceil(sampleSize / 16); i++) {
    // The last block is filled up with points of so wide a rotation radius that they add nothing.
    const from = 3 * Math.min(i, sampleSize - 1);
    const radiusM = Math.sqrt(sample[from] ** 2 + sample[from + 1] ** 2 + sample[from + 2] ** 2);
    for (let axis = 0; axis < 3; axis++) heap.f32[columns + axis * L.MAX_SAMPLE + i] = sample[from + axis];
    heap.f32[columns + 3 * L.MAX_SAMPLE + i] = i < sampleSize ? radiusM : 1e30;
  }
  heap.setJob(L.WALK_SAMPLE, workspace.sampleColumns);
  heap.setJob(L.WALK_SAMPLE_COUNT, sampleSize);
  heap.setJob(L.WALK_KEPT_COUNT, rule.keptCount);
  heap.setJob(L.WALK_CUTOFF, reachOf(rule));
  heap.setJob(L.WALK_MAX_NORM, extent.maxRadiusM);
  heap.setJob(L.WALK_INERTIA, extent.inertia);
  heap.setAll(L.JOB, L.WALK_TENSOR, extent.inertiaTensor);
  heap.setJob(L.WALK_ARENA, workspace.arena);
  heap.setJob(L.WALK_ARENA_BYTES, workspace.arenaBytes);
  heap.setJob(L.WALK_LIST_BYTES, workspace.listBytes);
}

export function writeVoids({ heap, workspace }: Crew, { voids, map }: Problem): void {
  const count = voids.length / VOID_SIZE;
  const columns = workspace.voidColumns / 4;
  let extentM = 0;
  for (let i = 0; i < 4 * Math.ceil(count / 4); i++) {
    const row = i < count ? voids.subarray(VOID_SIZE * i, VOID_SIZE * (i + 1)) : SPARE_VOID;
    const fromPivotM = Math.sqrt(row[0] ** 2 + row[1] ** 2 + row[2] ** 2);
    for (let column = 0; column < VOID_SIZE; column++) heap.f32[columns + column * L.MAX_VOIDS + i] = row[column];
    heap.f32[columns + VOID_SIZE * L.MAX_VOIDS + i] = fromPivotM;
    extentM = Math.max(extentM, fromPivotM + row[3]);
  }
  heap.setAll(L.JOB, L.VOID_COLUMNS, [workspace.voidColumns, count, extentM]);
  heap.setJob(L.VOID_LEAVES, solidOf(map).leaves);
  const { pitchM, start, counts } = planField(map, workspace.fieldBytes);
  heap.setAll(L.JOB, L.FIELD_BYTES, [workspace.field, pitchM, ...start, ...counts]);
}

/** In a cell that is wider than the voids, or under a threshold that the points soon reach, they cost more than they save. */
function voidLevels({ voids, map, rule }: Problem, threshold: number): number {
  if (voids.length === 0 || threshold < VOIDS_IN_TABLES.fromThreshold * rule.cutoffM ** 2) return 0;
  return map.levels.findLastIndex(({ sideM }) => sideM <= VOIDS_IN_TABLES.upToSide * rule.cutoffM) + 1;
}

export function writeDomain({ heap }: Crew, problem: Problem): void {
  const { domain, radiusM, radiusDeg } = problem;
  // A tilt limit of zero needs no test: the root boxes have no width that way.
  const cone = (limitRad: number): number => (limitRad >= Math.PI ? -1 : Math.sin(limitRad / 2) ** 2);
  heap.setJob(L.DOMAIN_TILT, domain.maxTiltRad === 0 ? -1 : cone(domain.maxTiltRad));
  heap.setJob(L.WALK_FINEST_LEVEL, finestLevel(problem));
  heap.setJob(L.DOMAIN_YAW, cone(domain.maxYawRad));
  heap.setJob(L.DOMAIN_FIXED_Z, domain.fixedZM ?? NaN);
  heap.setJob(L.DOMAIN_HAS_REGION, Number(domain.region !== undefined));
  heap.setAll(L.JOB, L.DOMAIN_REGION_MIN, domain.region?.min ?? []);
  heap.setAll(L.JOB, L.DOMAIN_REGION_MAX, domain.region?.max ?? []);
  heap.setAll(L.JOB, L.DOMAIN_SENSOR, domain.sampleFromScan.translation);
  heap.setJob(L.BALL_RADIUS, radiusM * BALL_SHRINK);
  heap.setJob(
    L.BALL_COS_HALF_ANGLE,
    radiusDeg >= 180 ? 0 : Math.cos((radFromDeg(radiusDeg) * BALL_SHRINK) / 2) + 1e-15,
  );
}

export function writeGoal({ heap }: Crew, problem: Problem, goal: Goal): void {
  const { map, rule, sampleSize } = problem;
  heap.setJob(L.WALK_THRESHOLD, goal.threshold);
  heap.setJob(L.WALK_FIND_BELOW, goal.findBelow);
  heap.setJob(L.WALK_MINIMA_ONLY, Number(goal.minimaOnly));
  heap.setJob(L.WALK_USES_LATTICES, Number(goal.usesLattices ?? false));
  heap.setJob(L.WALK_DEFER_FROM, goal.deferFrom ?? Infinity);
  heap.setJob(L.WALK_CHORD_SHARE, goal.shortcut?.chordShare ?? 1);
  heap.setJob(L.WALK_LAST_LEVEL, goal.shortcut?.lastLevel ?? -1);
  heap.setJob(L.VOID_COUNT, goal.ignoresVoids ? 0 : problem.voids.length / VOID_SIZE);
  heap.setJob(L.VOID_LEVELS, goal.ignoresVoids ? 0 : voidLevels(problem, goal.threshold));
  heap.setJob(L.BALL_COUNT, goal.balls.length);
  goal.balls.forEach((ball, i) => writeBall(heap, i, ball));
  if (goal.guard) writeBall(heap, L.GUARD_BALL, goal.guard);
  const guardInRadii = goal.isPinned ? 1 : GUARD_IN_RADII;
  heap.setJob(L.GUARD_IS_RIM, Number(goal.isPinned ?? false));
  heap.setJob(L.GUARD_RADIUS, goal.guard ? guardInRadii * problem.radiusM : -1);
  heap.setJob(
    L.GUARD_HALF_ANGLE_COS,
    Math.cos(Math.min(Math.PI, (guardInRadii * radFromDeg(problem.radiusDeg)) / 2)) - 1e-12,
  );
  const capM = Math.min(goal.capM, reachOf(rule));
  const keptCount = goal.shortcut ? sampleSize : rule.keptCount;
  map.levels.forEach(({ unitM }, level) => {
    // The cap is rounded up and the unit shortened to match, so that a full miss costs exactly the cap.
    const cap = Math.min(L.SATURATED, Math.ceil(capM / unitM));
    const scale = L.WALK_SCALES + level * L.SCALE_SIZE;
    heap.setJob(scale + L.SCALE_CAP, cap);
    heap.setJob(scale + L.SCALE_COST_PER_UNIT, Math.min(unitM, capM / cap) ** 2 / keptCount);
    heap.setJob(scale + L.SCALE_TRIMMED_UNITS, (sampleSize - keptCount) * cap * cap);
    heap.setJob(scale + L.SCALE_SPLIT_WIDTH, SPLIT_SHARE * Math.min(1.7, turnWidthRad(problem, level)));
  });
}

function writeBall(heap: Heap, index: number, { rotation, translation }: Pose): void {
  const { w, x, y, z } = quaternionFromRotation(rotation);
  heap.setAll(L.JOB, L.BALL_CENTRES + index * L.POSE_SIZE, [w, x, y, z, ...translation]);
}
