// What word processors, web pages, OpenCV and hasty typing do to YAML. Every line keeps its number.

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"|'[^'\n]*'`;
const WIDE_SPACE = String.raw`[\u00a0\u2000-\u200b\u202f\u3000\ufeff]`;
const KEY = String.raw`^[ \t]*[A-Za-z_]\w+`;

/** Leaves quoted text alone. */
function replaceUnquoted(text: string, pattern: string, replace: (found: string) => string): string {
  return text.replace(new RegExp(`(${QUOTED})|${pattern}`, "gm"), (found, quoted?: string) => quoted ?? replace(found));
}

/** Those within a name belong to it. */
function withPlainSpaces(text: string): string {
  const run = `${WIDE_SPACE}{1,200}`;
  return replaceUnquoted(text, String.raw`(?<=^|[\s:,[])${run}|${run}(?=$|[\s:,\]#])`, (spaces) =>
    spaces.replace(/[\u200b\ufeff]/g, "").replace(/[^]/g, " "),
  );
}

export function withoutSlips(text: string): string {
  const mended = withPlainSpaces(text)
    // OpenCV's first line, and the fence of a code block.
    .replace(/^(%YAML:1\.\d|[ \t]*```\w*)[ \t]*$/gm, "")
    // A full-width colon, or no space after the colon.
    .replace(new RegExp(String.raw`(${KEY})(\uff1a|:(?=[^\s:/\\]|/\w))`, "gm"), "$1: ")
    .replace(/(?<=:[ \t]{1,40})[“‘]([^“”‘’"'\n]*)[”’](?=[ \t]*(#|$))/gm, "'$1'")
    // Within double quotes, the backslashes of a Windows path would be escapes.
    .replace(/(?<=:[ \t]{1,40})"((?:[A-Za-z]:|\.\.?)\\(?!\\)[^"'\n]*\.\w+)"/g, "'$1'");
  return replaceUnquoted(mended, String.raw`(?<=[\s[,])[\u2212\u2013](?=\.?\d)`, () => "-");
}

/** The text as editors with each usual width of a tab show it. Empty if no line is indented with one. */
export function tabReadings(text: string): string[] {
  if (!/^ *\t/m.test(text)) return [];
  const columnAfter = (indent: string, width: number): number =>
    [...indent].reduce((column, mark) => column + (mark === "\t" ? width - (column % width) : 1), 0);
  return [2, 4, 8].map((width) => text.replace(/^[ \t]+/gm, (indent) => " ".repeat(columnAfter(indent, width))));
}
