import { CircularBuffer } from "mnemonist";
import type { Pose } from "../../core/geometry/pose.js";
import { axisAngleFromRotation, multiply, rotationFromAxisAngle, transpose } from "../../core/geometry/rotation.js";
import { add, scale, subtract } from "../../core/geometry/vector.js";

/** One link of the tree of frames at one time. */
export interface Link {
  readonly parent: string;
  readonly parentFromChild: Pose;
  readonly stampS: number;
}

/** Ten seconds, as in tf2, of a link that is sent at 400 Hz. */
const CAPACITY = 4096;
const KEEP_S = 10;

/** Along the straight line and the shortest arc. */
function interpolate(from: Pose, to: Pose, share: number): Pose {
  const turn = axisAngleFromRotation(multiply(transpose(from.rotation), to.rotation));
  return {
    rotation: multiply(from.rotation, rotationFromAxisAngle(scale(turn, share))),
    translation: add(from.translation, scale(subtract(to.translation, from.translation), share)),
  };
}

/** The recent past of a moving frame, oldest first. */
export class TransformHistory {
  private readonly links = new CircularBuffer<Link>(Array, CAPACITY);

  constructor(first: Link) {
    this.links.push(first);
  }

  get oldest(): Link {
    return this.links.peekFirst()!;
  }

  get newest(): Link {
    return this.links.peekLast()!;
  }

  /** Links may come out of order. A second one for the same time is ignored, as in tf2. */
  add(link: Link): void {
    const later: Link[] = [];
    while (this.links.size > 0 && this.newest.stampS > link.stampS) later.unshift(this.links.pop()!);
    if (this.links.size === 0 || this.newest.stampS < link.stampS) this.links.push(link);
    for (const next of later) this.links.push(next);
    while (this.oldest.stampS < this.newest.stampS - KEEP_S) this.links.shift();
  }

  /** Undefined outside the times held: a pose is never extrapolated. */
  at(stampS: number): Link | undefined {
    if (!(stampS >= this.oldest.stampS && stampS <= this.newest.stampS)) return undefined;
    let index = this.links.size - 1;
    while (this.links.get(index)!.stampS > stampS) index--;
    const [before, after] = [this.links.get(index)!, this.links.get(index + 1)];
    if (before.stampS === stampS || after?.parent !== before.parent) return before;
    const share = (stampS - before.stampS) / (after.stampS - before.stampS);
    return { ...before, stampS, parentFromChild: interpolate(before.parentFromChild, after.parentFromChild, share) };
  }

  /** Whether the link is from before anything that could still be held, as when a bag starts again. */
  isJumpBack(link: Link): boolean {
    return link.stampS < this.newest.stampS - KEEP_S;
  }
}
