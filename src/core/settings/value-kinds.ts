/** What `read` returns for a value that it does not accept; `undefined` is the value of an unset limit. */
export const REFUSED = Symbol("refused");

/** A set of allowed values. */
export interface ValueKind<T> {
  /** Completes "must be ...". */
  readonly accepts: string;
  /** Takes the value itself, its text, or what YAML or a ROS parameter would make of it. */
  read(value: unknown): T | typeof REFUSED;
}

export interface Range {
  readonly from?: number;
  readonly above?: number;
  readonly to?: number;
  readonly below?: number;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function toNumber(value: unknown): number {
  if (typeof value === "number" || typeof value === "bigint") return Number(value);
  return typeof value === "string" && DECIMAL.test(value.trim()) ? Number(value) : NaN;
}

const toWord = (value: unknown): unknown => (typeof value === "string" ? value.trim().toLowerCase() : value);

function describeRange({ from, above, to, below }: Range): string {
  if (from !== undefined && to !== undefined) return `from ${from} to ${to}`;
  const lower = above === undefined ? `of at least ${from}` : `above ${above}`;
  if (below !== undefined) return `${lower} and below ${below}`;
  return to === undefined ? lower : `${lower} and up to ${to}`;
}

export function number(range: Range): ValueKind<number> {
  const { from = -Infinity, above = -Infinity, to = Infinity, below = Infinity } = range;
  return {
    accepts: `a number ${describeRange(range)}`,
    read(value) {
      const x = toNumber(value);
      return x >= from && x > above && x <= to && x < below ? x : REFUSED;
    },
  };
}

export function wholeNumber(range: Range): ValueKind<number> {
  const anyNumber = number(range);
  return {
    accepts: `a whole number ${describeRange(range)}`,
    read: (value) => (Number.isSafeInteger(toNumber(value)) ? anyNumber.read(value) : REFUSED),
  };
}

export function oneOf<const T extends string>(...words: T[]): ValueKind<T> {
  return {
    accepts: new Intl.ListFormat("en-GB", { type: "disjunction" }).format(words),
    read: (value) => words.find((word) => word === toWord(value)) ?? REFUSED,
  };
}

export function orAuto<T>(kind: ValueKind<T>): ValueKind<T | "auto"> {
  return {
    accepts: `${kind.accepts}, or auto`,
    read: (value) => (toWord(value) === "auto" ? "auto" : kind.read(value)),
  };
}

export const trueOrFalse: ValueKind<boolean> = {
  accepts: "true or false",
  read(value) {
    // ROS parameter files allow all of these words.
    const word = typeof value === "boolean" ? String(value) : toWord(value);
    if (word === "true" || word === "yes" || word === "y" || word === "on") return true;
    return word === "false" || word === "no" || word === "n" || word === "off" ? false : REFUSED;
  },
};

export const areaOrShare: ValueKind<number | `${number}%`> = {
  accepts: "a number of at least 0 (m²), a share from 0% to 100%",
  read(value) {
    if (typeof value !== "string" || !value.trim().endsWith("%")) return number({ from: 0 }).read(value);
    const percent = number({ from: 0, to: 100 }).read(value.trim().slice(0, -1));
    return percent === REFUSED ? REFUSED : `${percent}%`;
  },
};

function toItems(value: unknown): unknown[] {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as ArrayLike<unknown>);
  if (typeof value !== "string") return [value];
  const inner = value
    .trim()
    .replace(/^\[(.*)\]$/s, "$1")
    .trim();
  return inner === "" || toWord(inner) === "none" ? [] : inner.split(/\s*,\s*|\s+/);
}

/** A list of numbers that may be unset: by `none`, by empty text or by an empty list. */
export function numberList<T extends readonly number[]>(
  shape: string,
  isAllowed: (numbers: readonly number[]) => boolean,
): ValueKind<T | undefined> {
  return {
    accepts: `${shape}, or none`,
    read(value) {
      const numbers: readonly number[] = toItems(value).map(toNumber);
      if (numbers.length === 0) return undefined;
      return numbers.every(Number.isFinite) && isAllowed(numbers) ? (numbers as T) : REFUSED;
    },
  };
}
