import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { numberWithAnyMark } from "../text/decimal-comma.js";
import { excerpt, headerCount, headerError, type HeaderLine, readHeader } from "../text/lines.js";

export interface TreeHeader {
  /** Of a node's value in an `.ot` file. A `.bt` file has no values, whatever its kind of tree. */
  readonly valueBytes: number | undefined;
  readonly nodeCount: number;
  readonly resolutionM: number;
  readonly bodyOffset: number;
}

/** Each value starts with the log-odds as a float32. Stamps are not saved, and "1" is the first name of OcTree. */
const VALUE_BYTES = new Map([
  ["OcTree", 4],
  ["1", 4],
  ["OcTreeStamped", 4],
  ["ColorOcTree", 7],
]);

function valueBytesOf(id: string): number {
  const bytes = VALUE_BYTES.get(id);
  if (bytes) return bytes;
  throw new InputError(
    `it is an OctoMap of the kind ${excerpt(id)}, and only OcTree, ColorOcTree and OcTreeStamped are read. ` +
      "Save it as a .bt file.",
  );
}

export async function readTreeHeader(source: ByteSource): Promise<TreeHeader> {
  const { lines, body } = await readHeader(source, "data");
  const entry = (key: string): HeaderLine => {
    const found = lines.findLast(({ words }) => words[0] === key);
    if (!found) throw new InputError(`its header is damaged: there is no ${key} line above line ${body.line}.`);
    return found;
  };
  const [size, res] = [entry("size"), entry("res")];
  // The writer prints it in the user's locale.
  const resolutionM = numberWithAnyMark(res.words.at(1) ?? "NaN");
  if (!(resolutionM > 0 && resolutionM < Infinity)) throw headerError(res, "expected a voxel size above 0");
  return {
    valueBytes: lines[0].words.includes("binary") ? undefined : valueBytesOf(entry("id").words.slice(1).join(" ")),
    nodeCount: headerCount(size, size.words.at(1)),
    resolutionM,
    bodyOffset: body.offset,
  };
}
