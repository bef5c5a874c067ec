// Text is read a byte at a time, so a character beyond ASCII is its UTF-8 or Latin-1 bytes, or "?" from UTF-16.
const CAPITAL = "[A-Z?\\x80-\\xff]";
/** In any language: #VALUE!, #DIV/0!, #NAME?, #N/A, #NV. Other words after a # are comments, such as a label #P12. */
const SPREADSHEET_ERROR = `#(?:${CAPITAL}{2}[A-Z?\\x80-\\xff/_.0]{0,30}[!?]|${CAPITAL}{1,2}/${CAPITAL}{1,2}|NV|YOK|HI.{1,2}NYZIK|NEN.{1,2}_K_DISPOZICI)`;
/** A number that is too wide for its column is saved as ###. */
const ERROR_CELL = new RegExp(
  `^(?:${SPREADSHEET_ERROR}\\s*$|(?:${SPREADSHEET_ERROR}[\\s,;|]|#{3,}[,;|\\t])[\\s,;|"]*(?:[-+.\\d#]|$))`,
);
const ERROR_VALUE = new RegExp(`^(?:${SPREADSHEET_ERROR}|#{3,}|(?:Err|Fehler) ?:5\\d\\d)$`);
const NO_VALUE = /^([+-]?(nan(\(\w*\))?|inf|infinity|1\.#[a-z]+\d*)|na|<na>|#?n\/a|null|none|)$/i;

export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+)(?:[ed][+-]?\d+)?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;

export const COMMENT_MARK = /^\s*(#+|\/\/+|%+|```)/;

/** Whether the rest of a line starts with a spreadsheet's error among numbers, which a comment only resembles. */
export const startsWithErrorCell = (rest: string): boolean => ERROR_CELL.test(rest);
export const isComment = (line: string): boolean => COMMENT_MARK.test(line) && !startsWithErrorCell(line.trimStart());
export const isMissing = (word: string): boolean => NO_VALUE.test(word) || ERROR_VALUE.test(word);

/** A number in groups of thousands as a plain one, with the decimal mark that it has or implies. */
export function ungrouped(word: string): string | undefined {
  const match = GROUPED.exec(word);
  if (!match) return undefined;
  const [, whole, groupMark] = match;
  const decimalMark = match.at(3) ?? { ".": ",", ",": "." }[groupMark];
  return whole.replaceAll(groupMark, "") + (decimalMark ? decimalMark + (match.at(4) ?? "0") : "");
}
