// A calibration between named frames: what is saved, printed and published.
import { jsonFromResult } from "../core/certificate/json.js";
import type { Verdict } from "../core/certificate/result.js";
import { frameName, type TransformBuffer } from "../robot/frames/transform-buffer.js";
import { compose, type Pose } from "../core/geometry/pose.js";
import { motionFields } from "./motion/wording.js";
import type { Calibration } from "./result.js";

export interface FrameLink {
  readonly parentFrame: string;
  readonly childFrame: string;
  readonly parentFromChild: Pose;
}

export interface RootLink extends FrameLink {
  /** TF already has this link, with other values. It must be changed where it is published, not published again. */
  readonly replaces: boolean;
}

export interface CalibrationRecord extends Pick<Calibration, "overlap" | "uncertainty" | "unknown"> {
  /** Between the frames of the two clouds. */
  readonly sensors: FrameLink;
  /** The same calibration as the one link that TF needs, when the child's frame already has a parent. */
  readonly root?: RootLink;
  readonly verdict: Verdict;
  readonly rmseM: number;
  /** As `--json` prints it. */
  readonly certificate: Readonly<Record<string, unknown>>;
}

/** A frame has one parent, so the link goes to the topmost frame that moves with the child and not with the parent. */
export function rootLinkOf(sensors: FrameLink, transforms: TransformBuffer): RootLink | undefined {
  const [parent, child] = [sensors.parentFrame, sensors.childFrame].map(frameName);
  const [aboveParent, aboveChild] = [parent, child].map((frame) => transforms.ancestry(frame, 0));
  const common = aboveChild.find((frame) => aboveParent.includes(frame));
  const root = aboveChild.findLast((frame) => !aboveParent.includes(frame));
  if (root === undefined || (root === child && common === undefined)) return undefined;
  const top = common ?? parent;
  const [topFromParent, childFromRoot] = [transforms.lookup(top, parent, 0), transforms.lookup(child, root, 0)];
  if (!topFromParent.pose || !childFromRoot.pose) return undefined;
  const parentFromChild = compose(compose(topFromParent.pose, sensors.parentFromChild), childFromRoot.pose);
  return { parentFrame: top, childFrame: root, parentFromChild, replaces: common !== undefined };
}

export function recordOf(
  calibration: Calibration,
  frames: Pick<FrameLink, "parentFrame" | "childFrame">,
  transforms?: TransformBuffer,
): CalibrationRecord {
  const { parentFromChild, verdict, overlap, fit, uncertainty, unknown } = calibration;
  const sensors = { parentFrame: frames.parentFrame, childFrame: frames.childFrame, parentFromChild };
  const root = transforms && rootLinkOf(sensors, transforms);
  const certificate = jsonFromResult(calibration).certificate as CalibrationRecord["certificate"];
  return {
    sensors,
    ...(root && { root }),
    verdict,
    overlap,
    rmseM: fit.rmseM,
    uncertainty,
    ...(unknown && { unknown }),
    certificate: { ...certificate, ...motionFields(calibration.motion) },
  };
}

export const linkToPublish = ({ root, sensors }: Pick<CalibrationRecord, "root" | "sensors">): FrameLink =>
  root ?? sensors;
