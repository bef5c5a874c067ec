import { InputError } from "../../../core/errors/input-error.js";
import { excerpt } from "./lines.js";
import { DECIMAL, isMissing, startsWithErrorCell, ungrouped } from "./spellings.js";

const [SPACE, QUOTE, HASH, PLUS, COMMA, MINUS, POINT, ZERO] = [...' "#+,-.0'].map((mark) => mark.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
/** As UTF-8 read a byte at a time, or as Latin-1. */
const [MINUS_SIGN, NO_BREAK_SPACE] = [/^\xe2\x88\x92/, /\xe2\x80\xaf|\xc2?\xa0/g];
/** Files that are joined end to end keep theirs. */
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

/** Control characters count too, for the end-of-file mark of DOS. NUL is a sign of damage and does not. */
const isBlank = (code: number): boolean => code <= SPACE && code > 0;

/** A spreadsheet that has taken a line for one cell saves it in quotes, and Python prints a point in brackets. */
function isEnclosed(text: string, start: number, end: number): boolean {
  const opening = text[start];
  const closing = opening === "(" ? ")" : opening === "[" ? "]" : opening === '"' ? opening : undefined;
  return closing !== undefined && text[end - 1] === closing && text.indexOf(closing, start + 1) === end - 1;
}

/** The fields of one line at a time, found in place. The separator " " stands for any run of white space. */
export class Row {
  /** Without empty fields at the end, and without a comment that starts with #. */
  count = 0;
  line = 0;
  length = 0;
  hasOpenQuote = false;
  sawDecimalPoint = false;
  sawDecimalComma = false;
  private text = "";
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly separatorCode: number;

  constructor(readonly separator = " ") {
    this.separatorCode = separator.charCodeAt(0);
  }

  split(text: string, start = 0, end = text.length, line = 0): this {
    const { starts, ends, separatorCode } = this;
    const splitsAtBlanks = separatorCode === SPACE;
    this.text = text;
    this.line = line;
    this.length = end - start;
    this.count = 0;
    this.hasOpenQuote = false;
    if (isEnclosed(text, start, end)) [start, end] = [start + 1, end - 1];
    // MATLAB ends each row of a matrix with a semicolon.
    if (splitsAtBlanks && end > start && (text[end - 1] === ";" || text[end - 1] === ",")) end--;
    for (let at = start, field = 0; at < end; at++, field++) {
      let code = text.charCodeAt(at);
      while (at < end && isBlank(code) && (splitsAtBlanks || code !== separatorCode)) code = text.charCodeAt(++at);
      if (at === end) break;
      if (code === HASH && (splitsAtBlanks || field === 0) && !startsWithErrorCell(text.slice(at, end))) break;
      starts[field] = at;
      if (code === QUOTE) at = this.closingQuote(at, end);
      if (splitsAtBlanks) while (at < end && !isBlank(text.charCodeAt(at))) at++;
      else while (at < end && text.charCodeAt(at) !== separatorCode) at++;
      ends[field] = at;
      if (at > starts[field]) this.count = field + 1;
    }
    return this;
  }

  private closingQuote(opening: number, end: number): number {
    for (let at = opening + 1; at < end; at++) {
      if (this.text.charCodeAt(at) !== QUOTE) continue;
      if (this.text.charCodeAt(++at) !== QUOTE) return at - 1;
    }
    this.hasOpenQuote = true;
    return opening;
  }

  field(index: number): string {
    if (index < 0 || index >= this.count) return "";
    const raw = this.text.slice(this.starts[index], this.ends[index]);
    const bare = raw.replace(BYTE_ORDER_MARK, "").replace(NO_BREAK_SPACE, " ").replace(/\s#.*/, "").trim();
    return bare.replace(/^"(.*)"$/, "$1").trim();
  }

  fields(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.field(index));
  }

  /** NaN for a value that is marked as missing, and undefined for text that is no number. */
  tryNumber(index: number): number | undefined {
    if (index >= this.count) return NaN;
    const { text } = this;
    const end = this.ends[index];
    let at = this.starts[index];
    const sign = text.charCodeAt(at);
    if (sign === MINUS || sign === PLUS) at++;
    let whole = 0;
    let digits = 0;
    let markAt = -1;
    for (; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) {
        whole = whole * 10 + (code - ZERO);
        digits++;
      } else if (markAt < 0 && (code === POINT || (code === COMMA && at + 1 < end))) {
        markAt = at;
      } else break;
    }
    const hasExponent = at < end && (text[at] === "e" || text[at] === "E");
    if (digits === 0 || (at < end && !hasExponent)) return this.unusualNumber(index);
    const isComma = markAt >= 0 && text.charCodeAt(markAt) === COMMA;
    if (hasExponent || digits > 15) {
      const value = Number(text.slice(this.starts[index], end));
      if (Number.isNaN(value)) return this.unusualNumber(index);
      if (markAt >= 0) this.noteMark(isComma);
      return value;
    }
    if (markAt >= 0) this.noteMark(isComma);
    // Up to 15 digits both operands are exact, so the quotient is the correctly rounded value.
    const size = markAt < 0 ? whole : whole / POWERS_OF_TEN[end - markAt - 1];
    return sign === MINUS ? -size : size;
  }

  private unusualNumber(index: number): number | undefined {
    const raw = this.text.slice(this.starts[index], this.ends[index]);
    const written = DECIMAL.test(raw) ? raw : this.field(index).replace(MINUS_SIGN, "-");
    // Beside commas and tabs, a plain space between digits is more likely the true separator.
    const mayBeGrouped = ";|".includes(this.separator) || raw.startsWith('"') || !raw.includes(" ");
    const word = DECIMAL.test(written) ? written : mayBeGrouped ? ungrouped(written) : undefined;
    if (word === undefined) return isMissing(written) ? NaN : undefined;
    if (word.includes(".") || word.includes(",")) this.noteMark(word.includes(","));
    const value = Number(word);
    return Number.isNaN(value) ? Number(word.replace(",", ".").replace(/d/i, "e")) : value;
  }

  private noteMark(isComma: boolean): void {
    if (isComma) this.sawDecimalComma = true;
    else this.sawDecimalPoint = true;
  }

  number(index: number): number {
    const value = this.tryNumber(index);
    if (value === undefined) throw this.error(`${excerpt(this.field(index))} in column ${index + 1} is not a number`);
    if (this.sawDecimalComma && this.sawDecimalPoint) {
      throw this.error(
        `${excerpt(this.field(index))} and the numbers before it use both "." and ",", so one may group thousands. ` +
          "Save the file with one decimal mark and no grouping",
      );
    }
    return value;
  }

  error(fault: string): InputError {
    return new InputError(`line ${this.line}: ${fault}.`);
  }
}
