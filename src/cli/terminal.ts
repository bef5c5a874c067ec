import { styleText } from "node:util";

export interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export type Style = "bold" | "dim" | "red" | "green" | "yellow";

const CLEAR_LINE = "\r\x1b[K";
const REDRAW_MS = 80;

/** A file's name or content must not be able to move the cursor or forge a line. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "?");

/** Results go to `out`. Messages and the progress line go to `err`, so that a pipe holds results alone. */
export class Terminal {
  private statusDrawnAtMs: number | undefined;

  constructor(
    private readonly out: Stream,
    private readonly err: Stream,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  private isLive(stream: Stream): boolean {
    return stream.isTTY === true && this.env.TERM !== "dumb";
  }

  paint(style: Style, text: string, stream = this.out): string {
    return this.isLive(stream) && !this.env.NO_COLOR ? styleText(style, text, { validateStream: false }) : text;
  }

  print(text: string): void {
    this.clearStatus();
    this.out.write(`${text}\n`);
  }

  printJson(record: object): void {
    this.print(JSON.stringify(record));
  }

  warn(sentence: string): void {
    this.clearStatus();
    this.err.write(`${this.paint("yellow", "warning:", this.err)} ${printable(sentence)}\n`);
  }

  error(sentence: string): void {
    this.clearStatus();
    this.err.write(`${this.paint("red", "error:", this.err)} ${printable(sentence)}\n`);
  }

  /** Shows progress on a line that the next output replaces. Only a terminal gets it. */
  status(text: string): void {
    const now = performance.now();
    if (!this.isLive(this.err) || now - (this.statusDrawnAtMs ?? -Infinity) < REDRAW_MS) return;
    this.statusDrawnAtMs = now;
    this.err.write(CLEAR_LINE + printable(text).slice(0, (this.err.columns || 80) - 1));
  }

  clearStatus(): void {
    if (this.statusDrawnAtMs !== undefined) this.err.write(CLEAR_LINE);
    this.statusDrawnAtMs = undefined;
  }
}
