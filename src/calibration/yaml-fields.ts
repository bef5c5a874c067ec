import { InputError } from "../core/errors/input-error.js";
import { mapAxes, type Vec3 } from "../core/geometry/vector.js";
import { number, oneOf, REFUSED, trueOrFalse, type ValueKind } from "../core/settings/value-kinds.js";

const ANY_NUMBER: ValueKind<number> = { ...number({}), accepts: "a number" };

export const isBranch = (node: unknown): node is Record<string, unknown> => typeof node === "object" && node !== null;

/** The key may be written in any letter case. */
function childOf(node: unknown, key: string): unknown {
  if (!isBranch(node)) return undefined;
  return key in node ? node[key] : Object.entries(node).find(([name]) => name.toLowerCase() === key)?.[1];
}

/** `depth` is limited because an alias can make the tree a loop. */
export function withNumbersUnquoted(node: unknown, depth = 8): unknown {
  if (typeof node === "string") return ANY_NUMBER.read(node) === REFUSED ? node : Number(node);
  const within = (child: unknown): unknown => (depth > 0 ? withNumbersUnquoted(child, depth - 1) : child);
  if (Array.isArray(node)) return node.map(within);
  return isBranch(node) ? Object.fromEntries(Object.entries(node).map(([key, child]) => [key, within(child)])) : node;
}

/** Reads fields by their dotted paths, and names the path of one that is wrong. */
export class Fields {
  constructor(
    private readonly tree: unknown,
    private readonly base = "",
  ) {}

  /** The whole path, from the top of the file. */
  nameOf(path: string): string {
    return [this.base, path].filter(Boolean).join(".");
  }

  at(path: string): unknown {
    const keys = this.nameOf(path).split(".");
    return keys.reduce(childOf, this.tree);
  }

  within(path: string): Fields {
    return new Fields(this.tree, this.nameOf(path));
  }

  checked<T>(path: string, expected: string, isAllowed: (value: unknown) => boolean): T {
    const value = this.at(path);
    if (isAllowed(value)) return value as T;
    throw new InputError(`${this.nameOf(path)} ${value === undefined ? "is missing" : `must be ${expected}`}.`);
  }

  /** As a setting is read: in quotes or not, and in any letter case. */
  private read<T>(path: string, kind: ValueKind<T>): T {
    return kind.read(this.checked(path, kind.accepts, (value) => kind.read(value) !== REFUSED)) as T;
  }

  number(path: string): number {
    return this.read(path, ANY_NUMBER);
  }

  word<const T extends string>(path: string, words: readonly T[]): T {
    return this.read(path, oneOf(...words));
  }

  /** False when it is absent or empty. */
  isOn(path: string): boolean {
    return this.read(path, { ...trueOrFalse, read: (value) => trueOrFalse.read(value ?? false) });
  }

  vector(path: string): Vec3 {
    return mapAxes((axis) => this.number(`${path}.${"xyz"[axis]}`));
  }

  frame(path: string): string {
    return this.checked(path, "a frame's name", (name) => typeof name === "string" && name !== "");
  }

  list(path: string): Fields[] {
    return this.checked<unknown[]>(path, "a list", Array.isArray).map((_, i) => this.within(`${path}.${i}`));
  }
}
