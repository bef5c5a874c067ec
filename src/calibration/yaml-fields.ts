import { InputError } from "../errors/input-error.js";
import { mapAxes, type Vec3 } from "../geometry/vector.js";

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
    return keys.reduce((node, key) => (node as Record<string, unknown> | undefined)?.[key], this.tree);
  }

  within(path: string): Fields {
    return new Fields(this.tree, this.nameOf(path));
  }

  checked<T>(path: string, expected: string, isAllowed: (value: unknown) => boolean): T {
    const value = this.at(path);
    if (isAllowed(value)) return value as T;
    throw new InputError(`${this.nameOf(path)} ${value === undefined ? "is missing" : `must be ${expected}`}.`);
  }

  number(path: string): number {
    return this.checked(path, "a number", Number.isFinite);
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
