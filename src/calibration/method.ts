// The three ways to calibrate a pair, and which one its clouds call for.
import type { Pose } from "../core/geometry/pose.js";
import type { Points } from "../core/geometry/vector.js";
import { findCandidates } from "./candidates.js";
import { type Frames, isSparse, mergeFrames, type Sensor } from "./captures.js";
import { areLasers, solveInPlane } from "./lasers.js";
import { type Scales, scalesForLandmarks, scalesForLasers, scalesForSurfaces } from "./scales.js";
import { solveBySearch, solveBySurfaces, type Solved, type Task } from "./solve.js";
import { describeViews } from "./views.js";

type Captures = readonly Record<Sensor, Frames>[];

export interface Method {
  /** The best transform that shape alone suggests. */
  readonly guess?: Pose;
  /** As the map's option. */
  readonly singleUse: boolean;
  /** What one capture adds to the map. */
  mapOf(parent: Frames): Points;
  scales(child: Points): Scales;
  solve(task: Task): Promise<Solved>;
}

function byLasers(captures: Captures, usesFreeSpace: boolean): Method {
  return {
    singleUse: false,
    // A laser's empty beams would put a wall at its origin.
    mapOf: ({ usable }) => usable[0],
    scales: () => scalesForLasers(captures.length, usesFreeSpace),
    solve: (task) => solveInPlane(task, captures, usesFreeSpace),
  };
}

function byLandmarks(captures: Captures): Method {
  return {
    singleUse: true,
    mapOf: ({ first }) => first,
    scales: (child) => scalesForLandmarks(captures[0].parent.usable[0], child),
    solve: solveBySearch,
  };
}

function bySurfaces(captures: Captures, usesFreeSpace: boolean, elapsedS: () => number): Method {
  const views = describeViews(captures.map(mergeFrames), usesFreeSpace);
  const candidates = findCandidates(views);
  const foundAtS = elapsedS();
  return {
    guess: candidates.at(0)?.mapFromScan,
    singleUse: true,
    mapOf: ({ first }) => first,
    scales: () => scalesForSurfaces(views[0].parent.coarse.sideM),
    solve: (task) => solveBySurfaces(task, views, candidates, foundAtS),
  };
}

export function chooseMethod(captures: Captures, usesFreeSpace: boolean, elapsedS: () => number): Method {
  if (areLasers(captures)) return byLasers(captures, usesFreeSpace);
  if (captures.some(({ child }) => isSparse(child.usable[0]))) return byLandmarks(captures);
  return bySurfaces(captures, usesFreeSpace, elapsedS);
}
