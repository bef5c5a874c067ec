import { CircularBuffer } from "mnemonist";
import { compose, invert, type Pose, separation, transformPoint, transformPoints } from "../../core/geometry/pose.js";
import { joinClouds, thinPoints } from "../../core/geometry/statistics.js";
import { widestAxis } from "../matching/uncertainty.js";
import { projected } from "./floor.js";
import { type Part, partsOf } from "./joined-view.js";
import type { Seen } from "./moment.js";
import type { View } from "./view.js";

/** A view from nearer than this to the last one adds next to nothing. */
const STEP = { inCutoffs: 2, degrees: 30 };
/** Older views are joined too loosely, as across a stretch of bare wall, and would bend the trail. */
const MAX_BLUR_IN_CUTOFFS = 0.7;
/** A scan that shares less with the last few may have been joined to them wrongly. */
const LEAST_MATCH = 0.5;
const MAX_VIEWS = 24;
const POINTS_PER_VIEW = 2048;

interface Kept {
  readonly stampS: number;
  readonly variance: number;
  readonly trailFromBody: Pose;
  readonly partsInTrail: readonly Part[];
}

const placed = (pose: Pose, { points, origin }: Part): Part => ({
  points: transformPoints(pose, points),
  origin: transformPoint(pose, origin),
});

function thinnedParts(view: View): Part[] {
  const parts = partsOf(view);
  return parts.map((part) => ({ ...part, points: thinPoints(part.points, Math.ceil(POINTS_PER_VIEW / parts.length)) }));
}

const trailFromScanOf = ({ trailFromBase, bodyFromBase, view }: Seen): Pose =>
  compose(trailFromBase, compose(bodyFromBase, invert(view.scanFromBase)));

/** The robot's last views, joined by matching its scans to each other. */
export class Trail {
  private readonly kept = new CircularBuffer<Kept>(Array, MAX_VIEWS);
  /** Of the position, summed over all steps so far. */
  private variance = 0;

  /** Keeps the view if the robot has moved on since the last, and says whether it did. */
  offer(moment: Seen): boolean {
    const { cutoffM } = moment.sketch;
    this.variance += widestAxis(moment.step.covariance).deviationM ** 2;
    while (this.kept.size > 0 && this.variance - this.kept.peekFirst()!.variance > (MAX_BLUR_IN_CUTOFFS * cutoffM) ** 2)
      this.kept.shift();
    if (moment.matchedShare < LEAST_MATCH) this.kept.clear();
    const last = this.kept.peekLast();
    if (last) {
      const { metres, degrees } = separation(last.trailFromBody, moment.trailFromBase);
      if (metres < STEP.inCutoffs * cutoffM && degrees < STEP.degrees) return false;
    }
    const trailFromScan = trailFromScanOf(moment);
    this.kept.push({
      stampS: moment.scan.stampS,
      variance: this.variance,
      trailFromBody: moment.trailFromBase,
      partsInTrail: thinnedParts(moment.view).map((part) => placed(trailFromScan, part)),
    });
    return true;
  }

  get length(): number {
    return this.kept.size;
  }

  keepLast(count: number): void {
    while (this.kept.size > count) this.kept.shift();
  }

  keepSince(stampS: number): void {
    while (this.kept.size > 1 && this.kept.peekFirst()!.stampS < stampS) this.kept.shift();
  }

  /** All views in the frame of `newest`, which stands in for the last one kept. */
  mergedInto(newest: Seen): View {
    const { view } = newest;
    const earlier = [...this.kept].slice(0, -1);
    if (earlier.length === 0) return view;
    const scanFromTrail = invert(trailFromScanOf(newest));
    const parts = [
      ...earlier.flatMap(({ partsInTrail }) => partsInTrail.map((part) => placed(scanFromTrail, part))),
      ...thinnedParts(view),
    ];
    const points = joinClouds(parts.map((part) => part.points));
    const viewpoints = parts.map((part) => ({ origin: part.origin, pointCount: part.points.length / 3 }));
    return { ...view, points: view.floor ? projected(points, view.floor) : points, viewpoints };
  }
}
