import { InputError } from "../../../../core/errors/input-error.js";
import { isMapping, type Mapping } from "../../yaml/yaml.js";

export const damaged = (fault: string): InputError => new InputError(`it is damaged: ${fault}.`);

export const mappingOf = (value: unknown): Mapping => (isMapping(value) ? value : {});

export function listOf(owner: Mapping, key: string): unknown[] {
  const list = owner[key] ?? [];
  if (Array.isArray(list)) return list;
  throw damaged(`its "${key}" is not a list`);
}

/** An entry of one of the file's lists, which refer to each other by index. */
export function entryOf(gltf: Mapping, key: string, index: unknown): Mapping {
  const entry = typeof index === "number" ? listOf(gltf, key)[index] : undefined;
  if (isMapping(entry)) return entry;
  throw damaged(`its "${key}" have no entry ${typeof index === "number" ? index : "where one is needed"}`);
}

export function wholeNumberOf(owner: Mapping, key: string, usual?: number): number {
  const value = owner[key] ?? usual;
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  throw damaged(`a "${key}" is missing or is not a whole number`);
}

/** As many numbers as `usual` has. */
export function numbersOf(owner: Mapping, key: string, usual: readonly number[]): Float64Array {
  const list = owner[key] === undefined ? usual : listOf(owner, key);
  if (list.length === usual.length && list.every((value) => typeof value === "number")) return Float64Array.from(list);
  throw damaged(`a "${key}" is not ${usual.length} numbers`);
}
