// What every solver is given, and what it gives back.
import type { BoundsAt, Slide } from "../certificate/result.js";
import type { LastFit } from "../icp/last-fit.js";
import type { SampleFit, Scored } from "../icp/sample-fit.js";
import type { Pose } from "../geometry/pose.js";
import type { Crew } from "../wasm/crew.js";
import type { MapQuery } from "../map/map-query.js";
import type { Problem } from "../problem/problem.js";
import type { Clock } from "./clock.js";

/** Gives true bounds whenever the clock ends it. */
export type Solver = (problem: Problem, tools: Tools) => Solution;

/** How a search is going. */
export interface Outlook {
  readonly best: Scored;
  readonly hasRival: boolean;
  /** Whether a better pose has become unlikely. */
  readonly hasScouted: boolean;
}

export interface Tools {
  readonly crew: Crew;
  readonly query: MapQuery;
  readonly fit: SampleFit;
  readonly clock: Clock;
  /** As `localFromSample`. */
  readonly guesses: readonly Pose[];
  /** The pose to report, whatever else is found. */
  readonly claim?: Pose;
  readonly onProgress: (bounds: BoundsAt) => void;
  /** Gets a `unique` solution whose pose is final, before its gap is closed. A solver need not give one. */
  readonly onAnswer?: (solution: Solution) => void;
  /** Ends the search when it says that another is more worth the time. A solver need not ask. */
  readonly isMoot?: (outlook: Outlook) => boolean;
}

export interface Solution {
  readonly reported: Scored;
  /** Present when the reported pose is that of the last fit. */
  readonly lastFit: LastFit | undefined;
  /** The last fit, where it was made and is not the reported pose. */
  readonly spareFit?: Scored;
  readonly rivals: readonly Scored[];
  readonly slides: readonly Slide[];
  readonly lowerBound: number;
  readonly rivalLowerBound: number;
  readonly unlistedLowerBound: number;
  readonly secondsToPose: number;
  readonly secondsToVerdict: number;
  /** Absent when the answer waited for the end. */
  readonly secondsToAnswer?: number;
  readonly history: readonly BoundsAt[];
}
