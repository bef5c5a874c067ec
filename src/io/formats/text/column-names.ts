import { Row } from "./row.js";
import { COMMENT_MARK } from "./spellings.js";

const BRACKETED = /\s{0,8}[([]([^()[\]]*)[)\]]/g;
const OTHER_UNIT = /(?:^|[xyz][ ._/-]?|[ ._/-])(mm|cm|km|ft|feet|in|inch(?:es)?)$/;
const PREFIX = "(?:(?:p|pt|points?|pos|position|coord|coordinates?|field|vertex|cartesian|utm|map|world)[ ._:-]?)*";
const SUFFIX = "(?:[ ._/-]?(?:[mck]?m|ft|pos|position|coord|coordinate))?";

/** For each axis, the best names first. ParaView and VeloView number the axes, and Ouster numbers the returns. */
const AXIS_NAMES = [
  ["x", "e|east|easting"],
  ["y", "n|north|northing"],
  ["z", "h|height|up|elev|elevation|alt|altitude"],
].map(([letter, surveyed], axis) =>
  [
    letter,
    PREFIX + letter + SUFFIX,
    `(?:points?(?:_m_xyz)?|xyz)[:_]${axis}`,
    `${letter}_?1${SUFFIX}`,
    `${PREFIX}(?:${surveyed})${SUFFIX}`,
  ].map((name) => new RegExp(`^${name}$`)),
);

const LETTER_X = /(?<![a-z])x(?![a-z])/;
const NO_POSITION = /norm|ori|rot|quat|vel|acc|gyr|mag|ang|std|sigma|err|size|scale|offset|pix|axis|^[nqv][ ._]/;
const PROSE = /\d\d|[:=]|^(and|of|the|with|from)$/;
const ANGLE = /(^|[ ._])(angles?|azimuth|bearing|theta|phi|deg|degrees|rad|winkel)($|[ ._\d])/;
const RANGE = /(^|[ ._])(ranges?|dist|distances?|radius|rho|r|abstand|entfernung)($|[ ._\d])/;
const BOOKKEEPING =
  /^(|unnamed: \d+|(point[ _]?)?(id|no|number)|point|index|idx|row|frame|t|(gps[ _]?)?time(stamp)?|stamp)$/;
const MEASURED = /^([xyzuv]|intensity|depth|ring|col|column)$/;
/** What pandas, R, MATLAB, Polars and spreadsheets call columns that nobody has named. */
const PLACEHOLDER = /^((v|x|c|var|col|column|field|spalte)[ _]?)?\d+$/;

export interface Column {
  /** In lower case, without what follows it in brackets. */
  readonly name: string;
  /** Only one that is not the metre. */
  readonly unit: string | undefined;
}

/** A line's fields as columns, without a comment mark or a label such as "columns:". */
export function columnsOf(line: string, separator: string): Column[] {
  const bare = line
    .replace(COMMENT_MARK, "")
    .replace(/^\s*(columns|fields|format)\s*:/i, "")
    .trimEnd()
    .replace(/^\s*[([]([^()[\]]*)[)\]]$/, "$1");
  // Brackets may hold separators, so they are reduced to a tag on the name before the line is split.
  const tagged = bare
    .toLowerCase()
    .replaceAll("#", "no")
    .replace(BRACKETED, (_, inside: string) => `\x7f${OTHER_UNIT.exec(inside.trim())?.[1] ?? ""}\x7f`)
    .replace(/^\x7f\w*\x7f(?=\s)/, "");
  return new Row(separator)
    .split(tagged)
    .fields()
    .map((field) => {
      const name = field.replace(/\x7f\w*\x7f/g, "").trim();
      return { name, unit: /\x7f(\w+)\x7f/.exec(field)?.[1] ?? OTHER_UNIT.exec(name)?.[1] };
    });
}

const anyNamed = (columns: readonly Column[], pattern: RegExp): boolean =>
  columns.some(({ name }) => pattern.test(name));

/** Names that differ only in the axis's letter, such as lidar_x and lidar_y, if there is just one such set. */
function axesByStem(columns: readonly Column[]): number[] | undefined {
  const names = columns.map(({ name }) => name);
  const sets = names
    .filter((name) => LETTER_X.test(name) && /^[a-z_. ]{3,30}$/.test(name) && !NO_POSITION.test(name))
    .slice(0, 20)
    .map((name) => ["x", "y", "z"].map((letter) => names.indexOf(name.replace(LETTER_X, letter))))
    .filter(([, y]) => y >= 0);
  return sets.length === 1 ? sets[0].filter((column) => column >= 0) : undefined;
}

/** The columns of x, y and, if there is one, z. Undefined when the names do not tell. */
export function axisColumns(columns: readonly Column[]): number[] | undefined {
  const found = AXIS_NAMES.map(
    (patterns) =>
      patterns.map((pattern) => columns.findIndex(({ name }) => pattern.test(name))).find((at) => at >= 0) ?? -1,
  );
  return found[0] < 0 || found[1] < 0 ? axesByStem(columns) : found.filter((column) => column >= 0);
}

/** Where placeholder names start, if only an index or a time comes before them. */
export function firstPlaceholder(columns: readonly Column[]): number | undefined {
  const first = columns.findIndex(({ name }) => !BOOKKEEPING.test(name));
  const rest = columns.slice(first);
  return rest.length >= 2 && rest.slice(0, 3).every(({ name }) => PLACEHOLDER.test(name)) ? first : undefined;
}

export const namesDegrees = (columns: readonly Column[]): boolean =>
  anyNamed(columns, /^lat(itude)?$/) && anyNamed(columns, /^(lon|long|lng|longitude)$/);

export const namesPolar = (columns: readonly Column[]): boolean =>
  anyNamed(columns, ANGLE) && anyNamed(columns, RANGE) && !anyNamed(columns, PROSE);

export const namesSecondPoint = (columns: readonly Column[]): boolean =>
  anyNamed(columns, /^x_?2$/) && anyNamed(columns, /^y_?2$/);

/** Tells a header from a title that happens to have a word for each column. */
export const namesQuantity = (columns: readonly Column[]): boolean =>
  !anyNamed(columns, PROSE) &&
  ([ANGLE, RANGE, MEASURED].some((pattern) => anyNamed(columns, pattern)) ||
    columns.some(({ name }) => name !== "point" && BOOKKEEPING.test(name)));
