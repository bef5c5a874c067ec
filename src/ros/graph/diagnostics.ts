import { InputError, messageOf } from "../../core/errors/input-error.js";
import type { DiagnosticStatus } from "../messages/types.js";
import type { RosClock } from "./ros-clock.js";
import type { RosNode } from "./ros-node.js";

/** In the order of the constants in diagnostic_msgs/DiagnosticStatus. */
const LEVELS = ["ok", "warn", "error"] as const;
const PERIOD_MS = 1000;

type Values = Readonly<Record<string, string | number>>;

/** The state of each subject, sent to /diagnostics every second. A problem is logged too, throttled. */
export class Diagnostics<Subject extends string> {
  private readonly statuses = new Map<Subject, DiagnosticStatus>();
  /** Problems since the last report, so that one among many good messages is still seen. */
  private readonly unreported = new Map<Subject, DiagnosticStatus>();

  constructor(
    private readonly node: RosNode,
    clock: RosClock,
  ) {
    const publisher = node.publisher("diagnostic_msgs/msg/DiagnosticArray", "/diagnostics");
    node.every(PERIOD_MS, () => {
      const status = [...new Map([...this.statuses, ...this.unreported]).values()];
      this.unreported.clear();
      publisher.publish({ header: { stamp: clock.now(), frame_id: "" }, status });
    });
  }

  /** Sets a status without a line in the log. */
  set(subject: Subject, level: (typeof LEVELS)[number], message: string, values: Values = {}): void {
    const status = {
      level: LEVELS.indexOf(level),
      name: `${this.node.fullName.slice(1)}: ${subject}`,
      message,
      hardware_id: this.node.fullName,
      values: Object.entries(values).map(([key, value]) => ({ key, value: String(value) })),
    };
    this.statuses.set(subject, status);
    if (level !== "ok") this.unreported.set(subject, status);
  }

  /** `message` ends with the next step. */
  problem(subject: Subject, level: "warn" | "error", message: string): void {
    this.set(subject, level, message);
    // Its first words tell one kind of problem from another, and the figures in it change with every message.
    this.node.log.throttled(level, `${subject} ${message.replace(/"[^"]*"|[\d.-]+/g, "").slice(0, 48)}`, message);
  }

  failure(subject: Subject, what: string, error: unknown): void {
    if (error instanceof InputError) return this.problem(subject, "warn", `${what}: ${error.message}`);
    this.set(subject, "error", `${what}: ${messageOf(error)}`);
    this.node.log.failure(what, error);
  }
}
