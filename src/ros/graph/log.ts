import { InputError } from "../../core/errors/input-error.js";

type Level = "info" | "warn" | "error";

const QUIET_MS = 10_000;

/** The node's lines on the console and on /rosout. */
export class Log {
  private readonly lastSaidMs = new Map<string, number>();

  constructor(private readonly logger: Record<Level, (text: string) => void>) {}

  say(level: Level, text: string): void {
    this.logger[level](text);
  }

  /** For what may happen on every message: at most one line in ten seconds about each `subject`. */
  throttled(level: Level, subject: string, text: string): void {
    const nowMs = performance.now();
    if (nowMs - (this.lastSaidMs.get(subject) ?? -Infinity) < QUIET_MS) return;
    this.lastSaidMs.set(subject, nowMs);
    this.say(level, text);
  }

  /** Bad input is a warning with its cause. Anything else is our fault, and gets its stack. */
  failure(subject: string, error: unknown): void {
    if (error instanceof InputError) this.throttled("warn", subject, `${subject}: ${error.message}`);
    else this.throttled("error", `${subject}!`, `${subject}: ${error instanceof Error ? error.stack : String(error)}`);
  }
}
