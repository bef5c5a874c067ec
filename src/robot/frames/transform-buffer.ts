import { InputError } from "../../core/errors/input-error.js";
import { compose, IDENTITY, invert, type Pose } from "../../core/geometry/pose.js";
import { type Quaternion, rotationFromQuaternion } from "../../core/geometry/rotation.js";
import type { Vec3 } from "../../core/geometry/vector.js";
import { type Link, TransformHistory } from "./transform-history.js";

export interface StampedTransform {
  readonly parent: string;
  readonly child: string;
  readonly stampS: number;
  readonly translation: Vec3;
  readonly rotation: Quaternion;
}

export type Lookup =
  | { readonly pose: Pose }
  /** `pending` is for a time that TF has not reached yet, and `expired` for one that it no longer holds. */
  | {
      readonly pose?: undefined;
      readonly problem: "unconnected" | "pending" | "expired";
      readonly reason: string;
      /** How far the time lies outside what is held. */
      readonly missedByS?: number;
    };

/** tf2's tolerance on a quaternion's squared length. */
const UNIT_TOLERANCE = 0.01;

/** ROS 1 wrote frames with a leading slash, and some drivers still do. */
export const frameName = (id: string): string => id.replace(/^\//, "");

function checked({ parent, child, stampS, translation, rotation }: StampedTransform): Link {
  const refuse = (why: string): never => {
    throw new InputError(`The transform from "${parent}" to "${child}" ${why}.`);
  };
  const { x, y, z, w } = rotation;
  if (!frameName(parent) || !frameName(child)) refuse("lacks a frame's name");
  if (frameName(parent) === frameName(child)) refuse("joins a frame to itself");
  if (![stampS, ...translation].every(Number.isFinite)) refuse("is not finite");
  if (!(Math.abs(x * x + y * y + z * z + w * w - 1) <= UNIT_TOLERANCE)) refuse("has no unit quaternion");
  const parentFromChild = { rotation: rotationFromQuaternion(rotation), translation };
  return { parent: frameName(parent), parentFromChild, stampS };
}

/** The tree of frames over the last ten seconds, with the rules of tf2. */
export class TransformBuffer {
  private readonly frames = new Map<string, Link | TransformHistory>();

  addStatic(transform: StampedTransform): void {
    this.frames.set(frameName(transform.child), checked(transform));
  }

  add(transform: StampedTransform): void {
    const [child, link] = [frameName(transform.child), checked(transform)];
    const history = this.frames.get(child);
    if (history instanceof TransformHistory && !history.isJumpBack(link)) history.add(link);
    else this.frames.set(child, new TransformHistory(link));
  }

  /** For when time jumps back. Static transforms stay, since they are sent only once. */
  clear(): void {
    for (const [child, held] of this.frames) if (held instanceof TransformHistory) this.frames.delete(child);
  }

  /** `targetFromSource` at a time. As in tf2, time 0 asks for the latest at which all its links are known. */
  lookup(target: string, source: string, stampS: number): Lookup {
    const [upFromTarget, upFromSource] = [target, source].map((id) => this.ancestry(frameName(id), stampS));
    const common = upFromSource.find((frame) => upFromTarget.includes(frame));
    if (common === undefined) {
      return { problem: "unconnected", reason: `TF does not join "${target}" and "${source}"` };
    }
    const paths = [upFromTarget, upFromSource].map((frames) => frames.slice(0, frames.indexOf(common)));
    const moving = paths.flat().flatMap((frame) => {
      const history = this.frames.get(frame);
      return history instanceof TransformHistory ? [{ frame, history }] : [];
    });
    const atS = stampS || Math.min(...moving.map(({ history }) => history.newest.stampS));
    for (const { frame, history } of moving) {
      const [fromS, toS] = [history.oldest.stampS, history.newest.stampS];
      if (atS >= fromS && atS <= toS) continue;
      const reason = `TF has "${frame}" from ${fromS.toFixed(3)} to ${toS.toFixed(3)} s, not at ${atS.toFixed(3)} s`;
      return { problem: atS > toS ? "pending" : "expired", reason, missedByS: Math.max(atS - toS, fromS - atS) };
    }
    const [commonFromTarget, commonFromSource] = paths.map((path) =>
      path.reduce((pose, frame) => compose(this.linkOf(frame, atS)!.parentFromChild, pose), IDENTITY),
    );
    return { pose: compose(invert(commonFromTarget), commonFromSource) };
  }

  /** The newest link stands in at a time that is not held, so that the tree's shape is known even then. */
  private linkOf(frame: string, stampS: number): Link | undefined {
    const held = this.frames.get(frame);
    return held instanceof TransformHistory ? (held.at(stampS) ?? held.newest) : held;
  }

  /** The frame, its parent, and so on to the root, or until a loop closes. */
  ancestry(frame: string, stampS: number): string[] {
    const frames: string[] = [];
    for (let at: string | undefined = frame; at !== undefined && !frames.includes(at);) {
      frames.push(at);
      at = this.linkOf(at, stampS)?.parent;
    }
    return frames;
  }
}
