import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { decodeText } from "../bytes/encoding.js";

export type Mapping = Record<string, unknown>;

const MAX_BYTES = 4 << 20;

export const isMapping = (value: unknown): value is Mapping =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** For keys that are defined in lower case. One that is written so wins over its other spellings. */
export function withLowerCaseKeys(mapping: Mapping): Mapping {
  const keyOf = (key: string): string => (Object.hasOwn(mapping, key.toLowerCase()) ? key : key.toLowerCase());
  return Object.fromEntries(Object.entries(mapping).map(([key, value]) => [keyOf(key), value]));
}

/** Every scalar stays text, so that the caller alone decides what it means. */
export async function readYaml(file: ByteSource): Promise<unknown> {
  if (file.size > MAX_BYTES) throw new InputError(`at ${file.size} bytes it is over the limit of 4 MiB for YAML.`);
  // The parser takes longer to load than the rest of the command.
  const { parseYaml } = await import("./yaml-text.js");
  return parseYaml(decodeText(await file.read(0, file.size)), "failsafe");
}
