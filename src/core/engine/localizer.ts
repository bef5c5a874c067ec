import type { BoundsAt, Fit, LocateResult } from "../certificate/result.js";
import type { Pose } from "../geometry/pose.js";
import type { Points, Vec3 } from "../geometry/vector.js";
import type { MapSelection } from "../map/selection.js";
import type { Viewpoint } from "../scan/sights.js";
import type { Settings } from "../settings/settings.js";
import type { MapStore } from "./map-store.js";

export interface MapInfo {
  readonly pointCount: number;
  readonly min: Vec3;
  readonly max: Vec3;
  /** The typical distance between neighbouring points, from which `auto` lengths are derived. */
  readonly spacingM: number;
  readonly isFlat: boolean;
  /** Its own vertical, as found from its floors and walls: exactly 0,0,1 unless it plainly leans. */
  readonly up: Vec3;
  readonly hash: string;
  /** Absent when the map holds every point that it was given. */
  readonly selection?: MapSelection;
  readonly memoryMb: number;
  /** Of a map that does not fit in `maxMemoryMb`. Returns more than `rangeM` from a scan's origin are left out. */
  readonly tiles?: { readonly count: number; readonly rangeM: number };
}

/** Settings given here are the defaults of every search in the map. */
export interface OpenOptions extends Partial<Settings> {
  /** @internal Keeps the tables between runs. `loadMap` supplies one on disk. */
  readonly store?: MapStore;
  /** @internal Says that the points have been selected already, and how. */
  readonly selected?: Pick<MapInfo, "selection">;
  /** Opens sooner, for a single search: no rehearsal, and no tables that are far finer than `cutoffM`. */
  readonly singleUse?: boolean;
  /** @internal Opens at once, with tables too coarse for a quick search, where poses are only to be scored. */
  readonly scoresOnly?: boolean;
  /** Called while the tables are built, with a share from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** `threads` and `maxMemoryMb` take effect when a map is opened; a search may only use fewer threads. */
export interface LocateOptions extends Partial<Settings> {
  /** Poses to try first. They change the speed, never what the bounds cover. */
  readonly guesses?: readonly Pose[];
  /** A pose to report and certify as it is, moved only into the domain. Cheaper poses then count as its rivals. */
  readonly claim?: Pose;
  /** How many scans the points were merged from, for the certificate to say. The default is one for each viewpoint. */
  readonly scansMerged?: number;
  /** For a merged scan: its runs of points in turn, each with where its sensor stood. Without it, all rays begin at 0, 0, 0. */
  readonly viewpoints?: readonly Viewpoint[];
  /** Adds what became of each ray, at the pose and at each alternative. It takes a few milliseconds for each. */
  readonly traceRays?: boolean;
  /** When the scan is not found, likely mistakes are tried, such as a wrong unit, for up to a second. false skips that. */
  readonly explains?: boolean;
  /** Ends the search early. The result is still given, with true bounds. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (bounds: BoundsAt) => void;
  /**
   * Called once, as soon as the pose and the verdict are final. For `unique` under an `auto` tolerance that is before the
   * gap is closed, and the result that follows differs only in its bounds, reason and times.
   */
  readonly onAnswer?: (answer: LocateResult) => void;
}

/** A map held in memory with the threads that search it. While idle it does not keep the process alive. */
export interface Localizer {
  readonly map: MapInfo;
  /**
   * Finds the scan in the map, on worker threads; calls queue. Points that are not finite or are (0, 0, 0) are ignored.
   * Rejects with an `InputError` for bad settings or a scan without usable points.
   */
  locate(scan: Points, options?: LocateOptions): Promise<LocateResult>;
  /** How well the scan fits at one pose. Takes about a millisecond on the calling thread, during a search too. */
  fitAt(scan: Points, mapFromScan: Pose, options?: Partial<Settings>): Fit;
  /** Each point's distance to the map at one pose, capped at `reachM`. Runs on the calling thread. */
  distancesAt(scan: Points, mapFromScan: Pose, reachM: number): Float32Array;
  /** At most `maxCount` of the map's points, evenly thinned, for display. */
  mapPoints(maxCount?: number): Float64Array;
  /** Ends the threads. A running search is cancelled and still answers. */
  close(): Promise<void>;
}
