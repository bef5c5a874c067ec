// What a report's page is given, as JSON. Its sentences and figures are ready to show; the page only draws.
import type { BoundsAt, Verdict } from "../core/certificate/result.js";
import type { Pose } from "../core/geometry/pose.js";
import type { Vec3 } from "../core/geometry/vector.js";
import type { PackedPoints } from "./packed-points.js";

export type Outcome = Verdict | "failed";
export type Fact = readonly [label: string, text: string];

/** A residual is one byte, and this one stands for the cutoff or more. */
export const FULL_RESIDUAL = 255;

export interface MapLayer {
  readonly points: PackedPoints;
  /** After thinning. */
  readonly spacingM: number;
}

/** The ways in which a ray fails to end on the map. */
export const MISSES = ["throughWall", "hidden", "unknown"] as const;
export type Miss = (typeof MISSES)[number];
/** A ray through a wall is given by its origin, the wall and its end. The others are given by their ends. */
export const SPOTS_PER_MISS: Record<Miss, number> = { throughWall: 3, hidden: 1, unknown: 1 };

export interface ShownRays {
  readonly sampleSize: number;
  readonly groups: readonly { readonly miss: Miss; readonly label: string; readonly drawnCount: number }[];
  /** In the scan's frame, for the drawn rays of each group in turn. Absent when there are none. */
  readonly spots?: PackedPoints;
}

/** The reported pose or one of its alternatives. */
export interface Placement {
  readonly label: string;
  readonly summary: string;
  readonly facts: readonly Fact[];
  readonly mapFromScan: Pose;
  /** In base64, one for each point of the scan. */
  readonly residuals: string;
  /** Absent when the result has no trace of its rays. */
  readonly rays?: ShownRays;
}

export interface Detail {
  readonly headline: string;
  readonly reason: string;
  readonly proof: readonly Fact[];
  /** Lines to copy. */
  readonly usage: readonly string[];
  /** In the scan's frame, like `pivot`. */
  readonly points: PackedPoints;
  readonly pivot: Vec3;
  readonly radiusM: number;
  readonly cutoffM: number;
  /** The reported pose comes first. */
  readonly placements: readonly Placement[];
  readonly history: readonly BoundsAt[];
  readonly secondsToVerdict: number;
  /** Absent when no pose lies outside the radii. */
  readonly rivalLowerBound?: number;
}

export interface Row {
  readonly name: string;
  readonly outcome: Outcome;
  /** The table's figures, or the one message of a scan that failed. */
  readonly cells: readonly string[];
  /** The sensor's, in the map. */
  readonly position?: Vec3;
  /** A long run has it for some of its scans only. */
  readonly detail?: Detail;
}

export interface PageData {
  readonly title: string;
  readonly subtitle: string;
  /** The axis of the map that is drawn upward until the reader picks another. */
  readonly up: "+z" | "-y";
  readonly map: readonly MapLayer[];
}

export interface ReportData extends PageData {
  /** What the page calls the two clouds. */
  readonly nouns: { readonly map: string; readonly scan: string };
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
}
