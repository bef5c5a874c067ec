import { InputError } from "../../core/errors/input-error.js";
import type { Terminal } from "../terminal.js";

export const timeText = (elapsedS: number): string => `${elapsedS.toFixed(1)} s`;

/** A bag's faults tend to repeat with every scan, so each kind is told once. */
export class Troubles {
  /** How many scans the follower never got. */
  passedOver = 0;
  private readonly told = new Set<string>();

  constructor(
    private readonly bagPath: string,
    private readonly terminal: Terminal,
  ) {}

  tell(kind: string, sentence: string): void {
    if (!this.told.has(kind)) this.terminal.warn(`${this.bagPath}: ${sentence}`);
    this.told.add(kind);
  }

  passOver(kind: string, sentence: string): void {
    this.passedOver++;
    this.tell(kind, sentence);
  }
}

/** Throws on whatever is not the input's fault. */
export function causeOf(error: unknown): string {
  if (!(error instanceof InputError)) throw error;
  return error.message.replace(/\.?$/, ".");
}
