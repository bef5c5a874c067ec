import { InputError, messageOf } from "../errors/input-error.js";
import type { ByteSource } from "./bytes/byte-source.js";
import { decodeText } from "./bytes/encoding.js";

export type Mapping = Record<string, unknown>;

const MAX_BYTES = 4 << 20;

export const isMapping = (value: unknown): value is Mapping =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Every scalar stays text, so that the caller alone decides what it means. */
export async function readYaml(file: ByteSource): Promise<unknown> {
  if (file.size > MAX_BYTES) throw new InputError(`at ${file.size} bytes it is too large for a YAML file.`);
  // The parser takes longer to load than the rest of the command.
  const { parseDocument } = await import("yaml");
  // A word processor puts its own minus sign before a number.
  const text = decodeText(await file.read(0, file.size)).replace(/(?<=[\s[,])\u2212(?=\.?\d)/g, "-");
  const document = parseDocument(text, { schema: "failsafe", merge: true, logLevel: "error" });
  try {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS();
  } catch (error) {
    throw new InputError(`it is not valid YAML: ${messageOf(error).split("\n")[0].replace(/:$/, "")}.`);
  }
}
