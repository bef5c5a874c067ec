import { InputError } from "../../../core/errors/input-error.js";
import { type ByteSource, textOf } from "../bytes/byte-source.js";
import { CHUNK_BYTES } from "../bytes/cursor.js";

/** A matrix with a point in each column has a line for each axis. */
const MAX_LINE_MIB = 64;

/** Where a part of a file starts. Lines count from 1. */
export interface Position {
  readonly offset: number;
  readonly line: number;
}

/** The line is `text` from `start` up to `end`, which spares a string for each line. */
export type LineVisitor = (text: string, start: number, end: number, line: number) => void;

/** For an error message: short, on one line, and harmless in a terminal. */
export function excerpt(text: string): string {
  return `"${text.slice(0, 40).replace(/[^ -~]/g, "?")}${text.length > 40 ? "..." : ""}"`;
}

/**
 * Visits each line from `from` on, whether it ends in LF, CRLF or CR. Gives the number of the last.
 * `hasEnough` is asked between chunks.
 */
export async function forEachLine(
  source: ByteSource,
  from: Position,
  visit: LineVisitor,
  hasEnough = (): boolean => false,
): Promise<number> {
  let { offset, line } = from;
  let chunkBytes = CHUNK_BYTES;
  while (offset < source.size && !hasEnough()) {
    const text = textOf(await source.read(offset, chunkBytes));
    const isLastChunk = offset + text.length >= source.size;
    const find = (mark: string, start: number): number => {
      const at = text.indexOf(mark, start);
      return at < 0 ? text.length : at;
    };
    let [start, feed, carriage] = [0, -1, -1];
    while (start < text.length) {
      if (feed < start) feed = find("\n", start);
      if (carriage < start) carriage = find("\r", start);
      const end = Math.min(feed, carriage);
      // A line end in the last byte may be half of a CRLF.
      if (end >= text.length - 1 && !isLastChunk) break;
      visit(text, start, end, line++);
      start = feed === end + 1 ? end + 2 : end + 1;
    }
    if (start === 0) chunkBytes *= 2;
    if (chunkBytes > MAX_LINE_MIB << 20) {
      throw new InputError(
        `line ${line} is longer than the limit of ${MAX_LINE_MIB} MiB. Write one point in each line.`,
      );
    }
    offset += start;
  }
  return line - 1;
}

export interface HeaderLine {
  readonly words: readonly string[];
  readonly line: number;
}

/** The words of each line that is not blank, up to the one whose first word is `lastWord`, and where the body starts. */
export async function readHeader(
  source: ByteSource,
  lastWord: string,
): Promise<{ lines: HeaderLine[]; body: Position }> {
  const text = textOf(await source.read(0, CHUNK_BYTES));
  // Only the first line tells a lone CR from half of a CRLF: a binary body may start with either byte.
  const pattern = /^[^\r\n]*\r(?![\r\n])/.test(text) ? /([^\r]*)(\r|$)/gy : /([^\n]*)(\n|$)/gy;
  const lines: HeaderLine[] = [];
  const isWhole = text.length < CHUNK_BYTES || text.length === source.size;
  let line = 0;
  for (const match of text.matchAll(pattern)) {
    if (match[2] === "" && !isWhole) break;
    const words = match[1].trim().split(/\s+/);
    line++;
    if (words[0] !== "") lines.push({ words, line });
    if (words[0].toLowerCase() === lastWord.toLowerCase()) {
      return { lines, body: { offset: match.index + match[0].length, line: line + 1 } };
    }
  }
  const reachedBody = text.includes("\0") || /^[-+.\d]/.test(lines.at(-1)?.words[0] ?? "");
  if (!isWhole && !reachedBody) {
    throw new InputError(
      `its header is longer than the limit of 1 MiB: no ${lastWord} line comes before. Remove its comments.`,
    );
  }
  throw new InputError(`its header is cut short or damaged: there is no ${lastWord} line up to byte ${text.length}.`);
}

export function headerError({ words, line }: HeaderLine, fault: string): InputError {
  return new InputError(`line ${line}, ${excerpt(words.join(" "))}: ${fault}.`);
}

export function headerCount(at: HeaderLine, word: string | undefined): number {
  if (word === undefined || !/^\d{1,20}$/.test(word)) throw headerError(at, "expected a whole number of 0 or more");
  return Number(word);
}
