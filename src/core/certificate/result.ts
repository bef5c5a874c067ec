import type { Pose } from "../geometry/pose.js";
import type { Vec3 } from "../geometry/vector.js";
import type { MapSelection } from "../map/selection.js";
import type { Objective, Search } from "../settings/settings.js";

export type Verdict = "unique" | "ambiguous" | "no_match" | "undecided";

/** The poses that a certificate speaks of. An absent limit means that there was none. */
export interface DomainLimits {
  /** The vertical in the scan's frame. Absent in a `full` search. */
  readonly up?: Vec3;
  readonly maxTiltDeg?: number;
  readonly region?: readonly number[];
  readonly yawDeg?: readonly [from: number, to: number];
  /** The sensor's height in a `planar` search. */
  readonly fixedZM?: number;
}

/** A setting that limits the domain. */
export type Limit = "max_tilt_deg" | "yaw_deg" | "region";

/** How far a search got in a map that is searched in tiles. */
export interface Coverage {
  /** How many tiles the domain touches. */
  readonly tileCount: number;
  /** Returns farther than this from the scan's origin were left out. */
  readonly rangeM: number;
  /** A `region` for each tile that is proved. With one for every tile, they are the whole domain. A side may be endless. */
  readonly regions: readonly (readonly number[])[];
  /** These hold against the poses whose sensor is in one of the regions, and say nothing of the others. */
  readonly verdict: Verdict;
  readonly lowerBound: number;
  readonly rivalLowerBound: number;
  readonly unlistedLowerBound: number;
}

/** What is proved. Costs and bounds are mean squared distances in m²; docs/certificate.md defines each term. */
export interface Certificate {
  readonly search: Search;
  readonly objective: Objective;
  readonly cutoffM: number;
  readonly trim: number;
  readonly sampleSize: number;
  /** The exact cost of the reported pose. */
  readonly upperBound: number;
  /** No pose in the domain costs less. */
  readonly lowerBound: number;
  readonly gap: number;
  readonly tolerance: number;
  readonly optimal: boolean;
  /** The sample's centroid, in the scan's frame. */
  readonly pivot: Vec3;
  readonly radiusM: number;
  readonly radiusDeg: number;
  /** What the two radii allow at the scan frame's origin. */
  readonly positionRadiusM: number;
  /** No pose outside the radii costs less. */
  readonly rivalLowerBound: number;
  /** No pose that is also outside the radii of every alternative costs less. */
  readonly unlistedLowerBound: number;
  readonly margin: number;
  /** The least that `bar` lies above `upperBound`, as a share of the cutoff squared. */
  readonly lead: number;
  /** The cost that every rival must reach for `unique`. */
  readonly bar: number;
  readonly domain: DomainLimits;
  /** Only in a map that is searched in tiles. */
  readonly coverage?: Coverage;
  /** SHA-256 of the map's points as loaded, in hexadecimal. */
  readonly mapHash: string;
  /** Which of the points given were loaded, where not all were. */
  readonly mapSelection?: MapSelection;
  /** Of a grid: SHA-256 of a byte for each cell, which is 0 if unknown, 1 if free, 2 for a face and 3 if filled. */
  readonly cellsHash?: string;
  /** A point of the map with fewer than two others this near enters no void. With 0, all do. */
  readonly strayRadiusM: number;
  readonly scansMerged: number;
}

export interface Fit {
  readonly inlierFraction: number;
  readonly inlierDistanceM: number;
  /** Over the inliers. */
  readonly rmseM: number;
}

/** How the sample lies on the map at a pose that a search scored. */
export interface JudgedFit extends Fit {
  /** `inlierFraction`, less the returns that reach a grid's wall from its unknown or filled side. */
  readonly frontFraction: number;
  /** What the voids add to the cost, as a share of the cutoff squared. */
  readonly intrusion: number;
  /** The fit rule's limits, and whether the pose keeps to them. */
  readonly minInlierFraction: number;
  readonly minFrontFraction: number;
  /** Of the cutoff squared. Infinite when there is no limit. */
  readonly maxCostShare: number;
  readonly fits: boolean;
}

/** A return that is off the map is `hidden`, unless a grid shows that it ends outside the known free space. */
export const RAY = { onMap: 0, hidden: 1, unknown: 2, throughWall: 3 } as const;

/** What became of each of the sample's rays at one pose. */
export interface RayTrace {
  /** A `RAY` for each. */
  readonly kinds: Uint8Array;
  /** How far from its origin a ray goes through a wall, or NaN. */
  readonly wallRangesM: Float64Array;
}

export interface Alternative {
  readonly mapFromScan: Pose;
  readonly cost: number;
  /** With the option `traceRays`. */
  readonly rayTrace?: RayTrace;
}

/** A motion that takes the pose outside the radii and stays under the bar. */
export interface Slide {
  readonly kind: "translation" | "rotation";
  /** A unit vector in the map's frame: the direction of travel, or the axis of the turn. */
  readonly direction: Vec3;
}

/** Both bounds at one moment of a search. */
export interface BoundsAt {
  readonly seconds: number;
  readonly upperBound: number;
  readonly lowerBound: number;
}

export interface LocateResult {
  readonly verdict: Verdict;
  /** A sentence for a person, with what to do next. */
  readonly reason: string;
  readonly mapFromScan: Pose;
  readonly certificate: Certificate;
  readonly fit: JudgedFit;
  /**
   * Of the local fit, not of the proof: 6 x 6 by rows, over the scan origin's x, y and z (m) and turns about the map's
   * x, y and z (rad), as in geometry_msgs/PoseWithCovariance.
   */
  readonly covariance: readonly number[];
  /** Whether the pose is that of the last fit with all points. */
  readonly refined: boolean;
  /** That fit, where it would have cost the verdict or the tolerance. It is as a rule more accurate, and nothing is proved of it. */
  readonly lastFit?: Alternative;
  readonly alternatives: readonly Alternative[];
  readonly slides: readonly Slide[];
  /** `toAnswer` is when the pose and the verdict were final. */
  readonly seconds: {
    readonly toPose: number;
    readonly toVerdict: number;
    readonly toAnswer: number;
    readonly total: number;
  };
  readonly history: readonly BoundsAt[];
  /** The points searched with, in the scan's frame. */
  readonly sample: Float64Array;
  /** Where the ray of each of them began. */
  readonly rayOrigins: Float64Array;
  /** The spheres that the `rays` objective takes to be empty: x, y and z in the scan's frame, radius, depth and weight. */
  readonly voids: Float64Array;
  /** With the option `traceRays`. */
  readonly rayTrace?: RayTrace;
}
