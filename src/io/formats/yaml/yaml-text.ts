import { isDeepStrictEqual } from "node:util";
import { type Document, isMap, isNode, isScalar, LineCounter, type Pair, parseAllDocuments, visit } from "yaml";
import { InputError, messageOf } from "../../../core/errors/input-error.js";
import { tabReadings, withoutSlips } from "./yaml-slips.js";

/** In `failsafe` every scalar stays text. */
type Schema = "failsafe" | "core";
type LineOf = (node: unknown) => number;

/** 0.05 and 0.050 are one value. */
function comparable(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(comparable);
  return typeof value === "string" && /^[-+]?(\d+(\.\d*)?|\.\d+)$/.test(value) ? Number(value) + 0 : value;
}

/** A key may stand twice with one value. Two blocks under one key are joined, as ROS joins them. */
function settleRepeatedKeys(document: Document, lineOf: LineOf): void {
  const valueOf = ({ value }: Pair): unknown => comparable(isNode(value) ? value.toJS(document) : value);
  visit(document, {
    Map(_, map) {
      const firsts = new Map<unknown, Pair>();
      map.items = map.items.filter((pair) => {
        const key = isScalar(pair.key) && pair.key.source !== "<<" ? pair.key.value : pair;
        const first = firsts.get(key);
        if (!first) return firsts.set(key, pair);
        if (isMap(first.value) && isMap(pair.value) && !first.value.anchor && !pair.value.anchor) {
          for (const item of pair.value.items) first.value.items.push(item);
          return false;
        }
        if (isDeepStrictEqual(valueOf(first), valueOf(pair))) return true;
        const places = `line ${lineOf(first.key)} and line ${lineOf(pair.key)}`;
        throw new InputError(
          `it is not valid YAML: ${String(key).slice(0, 60)} has different values in ${places}. Remove one.`,
        );
      });
    },
  });
}

function parseStrictly(text: string, schema: Schema): unknown {
  const lineCounter = new LineCounter();
  const lineOf: LineOf = (node) => lineCounter.linePos(isNode(node) ? (node.range?.[0] ?? 0) : 0).line;
  const all = parseAllDocuments(text, { schema, merge: true, uniqueKeys: false, logLevel: "error", lineCounter });
  for (const { errors } of all) if (errors.length > 0) throw errors[0];
  // `ros2 topic echo` ends with `---`, which starts an empty document.
  const documents = all.filter(({ contents }) => contents && !(isScalar(contents) && contents.source === ""));
  if (documents.length > 1)
    throw new InputError(`a second YAML document starts at line ${lineOf(documents[1].contents)}. Keep only one.`);
  if (documents.length === 0) return null;
  settleRepeatedKeys(documents[0], lineOf);
  return documents[0].toJS();
}

/** The tree of a YAML text. Slips that leave no doubt about the meaning are forgiven. */
export function parseYaml(text: string, schema: Schema): unknown {
  const faults: unknown[] = [];
  const treesOf = (reading: string): unknown[] => {
    try {
      return [parseStrictly(reading, schema)];
    } catch (error) {
      faults.push(error);
      return [];
    }
  };
  const mended = withoutSlips(text);
  // What looked like a slip may have been part of a text that runs over several lines.
  for (const reading of new Set([mended, text])) for (const tree of treesOf(reading)) return tree;
  const trees = tabReadings(mended).flatMap(treesOf);
  if (trees.length > 0 && trees.every((tree) => isDeepStrictEqual(tree, trees[0]))) return trees[0];
  if (faults[0] instanceof InputError) throw faults[0];
  throw new InputError(`it is not valid YAML: ${messageOf(faults[0]).split("\n")[0].replace(/:$/, "")}.`);
}
