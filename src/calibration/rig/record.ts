// A rig's calibration between named frames: what is saved, printed and published.
import type { Verdict } from "../../core/certificate/result.js";
import { InputError } from "../../core/errors/input-error.js";
import { frameName, type TransformBuffer } from "../../robot/frames/transform-buffer.js";
import { compose, IDENTITY, invert } from "../../core/geometry/pose.js";
import { type CalibrationRecord, type FrameLink, recordOf, type RootLink, rootLinkOf } from "../record.js";
import type { PoseGap, RigCalibration, RigLoop } from "./result.js";

/** One sensor against the rig's parent, from the joint fit. No certificate speaks of it. */
export type MountRecord = Pick<CalibrationRecord, "sensors" | "root" | "uncertainty">;

/** A pair's own transform, with the verdict and the certificate of that very transform. */
export interface PairRecord extends CalibrationRecord {
  readonly jointFitShift: PoseGap;
}

export interface RigRecord {
  readonly verdict: Verdict;
  /** One for each sensor but the parent. */
  readonly mounts: readonly MountRecord[];
  /** Those that entered the joint fit. */
  readonly pairs: readonly PairRecord[];
  readonly loops: readonly RigLoop[];
}

const ancestryOf = (frame: string, transforms: TransformBuffer): string[] => transforms.ancestry(frameName(frame), 0);

/** Throws when TF hangs the parent, which is the first, below another sensor. A link to that one would close a circle. */
export function checkTree([parent, ...others]: readonly string[], transforms: TransformBuffer | undefined): void {
  const above = transforms && others.find((frame) => ancestryOf(parent, transforms).includes(frameName(frame)));
  if (above) throw new InputError(`In TF, ${parent} hangs below ${above}. Make ${above} the rig's first sensor.`);
}

/**
 * Two sensors may share a branch of TF, whose top can be set only once. So they are placed from the top down, each
 * against the first sensor that shares the most of its branch.
 */
function rootLinksOf(mounts: readonly FrameLink[], transforms: TransformBuffer): Map<string, RootLink | undefined> {
  const above = ({ childFrame }: FrameLink): string[] => ancestryOf(childFrame, transforms);
  const { parentFrame } = mounts[0];
  const placed: FrameLink[] = [{ parentFrame, childFrame: parentFrame, parentFromChild: IDENTITY }];
  const roots = new Map<string, RootLink | undefined>();
  for (const mount of mounts.toSorted((a, b) => above(a).length - above(b).length)) {
    const sharing = above(mount).map((frame) => placed.find((other) => above(other).includes(frame)));
    const anchor = sharing.find(Boolean) ?? placed[0];
    const parentFromChild = compose(invert(anchor.parentFromChild), mount.parentFromChild);
    const link = { parentFrame: anchor.childFrame, childFrame: mount.childFrame, parentFromChild };
    roots.set(mount.childFrame, rootLinkOf(link, transforms));
    placed.push(mount);
  }
  return roots;
}

/** Throws an `InputError` for a rig that was not accepted, since that has no poses. */
export function rigRecordOf(rig: RigCalibration, transforms?: TransformBuffer): RigRecord {
  const { parentFrame, verdict, loops } = rig;
  if (!rig.accepted) throw new InputError(`The rig was refused, so there is nothing to record. ${rig.reason}`);
  checkTree([parentFrame, ...rig.sensors.map(({ frame }) => frame)], transforms);
  const links = rig.sensors.map(({ frame, parentFromChild }) => ({ parentFrame, childFrame: frame, parentFromChild }));
  const roots = transforms && rootLinksOf(links, transforms);
  const mounts = links.map((sensors, i) => {
    const root = roots?.get(sensors.childFrame);
    return { sensors, ...(root && { root }), uncertainty: rig.sensors[i].uncertainty };
  });
  const pairs = rig.pairs.flatMap((pair) =>
    pair.jointFitShift ? { ...recordOf(pair.calibration, pair), jointFitShift: pair.jointFitShift } : [],
  );
  return { verdict, mounts, pairs, loops };
}

/** Two sensors are a rig whose one pair is its whole fit. */
export function rigOfPair(record: CalibrationRecord): RigRecord {
  const pairs = [{ ...record, jointFitShift: { metres: 0, degrees: 0 } }];
  return { verdict: record.verdict, mounts: [record], pairs, loops: [] };
}
