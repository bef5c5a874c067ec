import type { Points } from "../core/geometry/vector.js";
import { type Capture, isSparse, type Sensor } from "./captures.js";

/** Enough to average noise and to notice motion, and few enough to hold a rig still for. */
export const DEFAULT_FRAMES = 5;

/** Gathers one capture from two streams. */
export class FrameCollector implements Capture {
  readonly parent: Points[] = [];
  readonly child: Points[] = [];

  constructor(private readonly wanted: number) {}

  /** The faster sensor's last frame keeps being replaced, so that a motion while the slower one finishes shows. */
  add(sensor: Sensor, points: Points): void {
    const frames = this[sensor];
    // Landmarks are not merged, and a camera that is starting up may send a frame or two with hardly a return.
    if (frames.length > 0 && isSparse(frames[0])) frames.length = 0;
    frames[Math.min(frames.length, this.wanted - 1)] = points;
  }

  /** Landmarks of the child need only one message. */
  hasEnough(sensor: Sensor): boolean {
    const frames = this[sensor];
    return frames.length >= this.wanted || (sensor === "child" && frames.length > 0 && isSparse(frames[0]));
  }
}
