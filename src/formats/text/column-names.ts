import { Row } from "./row.js";

export const COMMENT_MARK = /^\s*(#+|\/\/+|%+)/;
const BRACKETED = /\s*[([][^()[\]]*[)\]]/g;
const OTHER_UNIT = /(?:[([]\s*|[xyz]_)(mm|cm|km|ft|feet|in|inch(?:es)?)\b/i;
const PREFIX = "(?:(?:p|pt|points?|pos|position|coord|coordinates?|field|vertex|cartesian|utm|map|world)[ ._:-]?)*";
const SUFFIX = "(?:[ ._/-]?(?:[mck]?m|ft|pos|position|coord|coordinate))?";

/** For each axis, the best names first. ParaView and VeloView number the axes. */
const AXIS_NAMES = [
  ["x", "e|east|easting"],
  ["y", "n|north|northing"],
  ["z", "h|height|up|elev|elevation|alt|altitude"],
].map(([letter, surveyed], axis) =>
  [letter, PREFIX + letter + SUFFIX, `points(?:_m_xyz)?[:_]${axis}`, `${PREFIX}(?:${surveyed})${SUFFIX}`].map(
    (name) => new RegExp(`^${name}$`),
  ),
);

/** A line's fields as column names: lower case, without a comment mark, a label such as "columns:", or units. */
export function columnNames(line: string, separator: string): string[] {
  const bare = line.replace(COMMENT_MARK, "").replace(/^\s*(columns|fields|format)\s*:/i, "");
  const names = bare.replaceAll("#", "no").replace(BRACKETED, "").toLowerCase();
  return new Row(separator).split(names).fields();
}

/** The columns of x, y and, if there is one, z. Undefined when the names do not tell. */
export function axisColumns(names: readonly string[]): number[] | undefined {
  const columns = AXIS_NAMES.map(
    (patterns) => patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((at) => at >= 0) ?? -1,
  );
  return columns[0] < 0 || columns[1] < 0 ? undefined : columns.filter((column) => column >= 0);
}

export const namesDegrees = (names: readonly string[]): boolean =>
  names.some((name) => /^lat(itude)?$/.test(name)) && names.some((name) => /^(lon|long|lng|longitude)$/.test(name));

export const unitOtherThanMetres = (line: string): string | undefined => OTHER_UNIT.exec(line)?.[1];
