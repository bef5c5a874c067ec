import { secondsFromTime, timeFromSeconds } from "../messages/geometry.js";
import type { Time } from "../messages/types.js";
import { BEST_EFFORT } from "./qos.js";
import type { RosNode } from "./ros-node.js";

/** The time for stamps: the system's, or that of /clock. Deadlines never use it. */
export class RosClock {
  private simulated: Time = { sec: 0, nanosec: 0 };
  private unsubscribe?: () => void;
  private readonly jumpListeners: (() => void)[] = [];

  constructor(private readonly node: RosNode) {}

  now(): Time {
    return this.unsubscribe ? this.simulated : timeFromSeconds(Date.now() / 1000);
  }

  /** A stamp of 0 asks TF for its latest. Where time must pass, it stands for now. */
  secondsOf(stamp: Time): number {
    return secondsFromTime(stamp) || secondsFromTime(this.now());
  }

  get isSimulated(): boolean {
    return this.unsubscribe !== undefined;
  }

  useSimulatedTime(use: boolean): void {
    if (!use) {
      this.unsubscribe?.();
      this.unsubscribe = undefined;
      return;
    }
    // Best effort, because that is how bags publish it.
    this.unsubscribe ??= this.node.subscribe("rosgraph_msgs/msg/Clock", "/clock", BEST_EFFORT, ({ clock }) => {
      const isJumpBack = secondsFromTime(clock) < secondsFromTime(this.simulated);
      this.simulated = clock;
      if (isJumpBack) this.jumpListeners.forEach((listener) => listener());
    });
  }

  onJumpBack(listener: () => void): void {
    this.jumpListeners.push(listener);
  }
}
