import type { Points } from "../../core/geometry/vector.js";
import type { Sensor } from "../captures.js";
import { FrameCollector } from "../frame-collector.js";

/** Gathers one sensor's part of a capture. Only the child of a pair may be landmarks, so a rig's sensors are all parents here. */
export class SensorFrames {
  private readonly collector: FrameCollector;

  constructor(
    private readonly role: Sensor,
    wanted: number,
  ) {
    this.collector = new FrameCollector(wanted);
  }

  get frames(): readonly Points[] {
    return this.collector[this.role];
  }

  get hasEnough(): boolean {
    return this.collector.hasEnough(this.role);
  }

  add(points: Points): void {
    this.collector.add(this.role, points);
  }
}
