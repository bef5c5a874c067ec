// Reads the parameters on a command line, in their order. rcl forgets that order, and giving each source a context of
// its own would open a session for each under some middlewares.
import { readFile } from "node:fs/promises";
import { isMap, isScalar, isSeq, parseAllDocuments } from "yaml";
import { decodeText } from "../../io/formats/bytes/encoding.js";

/** The parameters that one source gives under one node name or pattern. Values are text, or lists of it. */
export interface KeyedParameters {
  readonly name: string;
  readonly parameters: readonly { name: string; value: unknown }[];
  readonly isFromFile: boolean;
}

export type Block = Omit<KeyedParameters, "isFromFile">;

/** Nothing when the text is not strictly YAML. rcl lets a key stand twice, so the pairs are walked as they come. */
function documentsIn(text: string): unknown[] | undefined {
  const documents = parseAllDocuments(text, { schema: "failsafe", uniqueKeys: false, logLevel: "silent" });
  return documents.some(({ errors }) => errors.length > 0) ? undefined : documents.map(({ contents }) => contents);
}

function valueOf(node: unknown): unknown {
  if (isSeq(node)) return node.items.map(valueOf);
  const text = isScalar(node) ? (node.source ?? "") : "";
  return isScalar(node) && node.type === "PLAIN" && /^0x[\da-f]+$/i.test(text) ? Number(text) : text;
}

const pairsOf = (node: unknown): [string, unknown][] =>
  isMap(node) ? node.items.map(({ key, value }) => [String(valueOf(key)), value]) : [];

function parametersIn(block: unknown, prefix = ""): KeyedParameters["parameters"] {
  return pairsOf(block).flatMap(([key, value]) =>
    isMap(value) ? parametersIn(value, `${prefix}${key}.`) : [{ name: prefix + key, value: valueOf(value) }],
  );
}

/** Namespaces may be nested keys. */
function blocksIn(node: unknown, path: readonly string[] = []): Block[] {
  return pairsOf(node).flatMap(([key, value]) =>
    key === "ros__parameters"
      ? [{ name: path.join("/"), parameters: parametersIn(value) }]
      : blocksIn(value, [...path, key]),
  );
}

async function blocksOfFile(path: string): Promise<Block[] | undefined> {
  const roots = await readFile(path)
    .then(decodeText)
    .then(documentsIn, () => undefined);
  return roots?.flatMap((root) => blocksIn(root));
}

/** `name:=value`, or `node:name:=value`. */
function blocksOfRule(rule: string): Block[] | undefined {
  const [, node = "/**", name, text] = /^(?:([^:]+):)?([^:]*):=(.*)$/s.exec(rule) ?? [];
  const roots = text === undefined ? undefined : documentsIn(text);
  return roots && [{ name: node, parameters: [{ name, value: valueOf(roots[0]) }] }];
}

/** The words after each of `flags` within `--ros-args`, in order. */
export function rosArguments(argv: readonly string[], flags: readonly string[]): { flag: string; word: string }[] {
  const found = [];
  let isForRos = false;
  for (let i = 0; i < argv.length - 1; i++) {
    if (argv[i] === "--ros-args" || argv[i] === "--") isForRos = argv[i] === "--ros-args";
    else if (isForRos && flags.includes(argv[i])) found.push({ flag: argv[i], word: argv[++i] });
  }
  return found;
}

/**
 * Each `-p` and `--params-file`. rcl forgives more than YAML allows, such as a list that goes on without its
 * indentation, so what cannot be read here is left to `readByRcl`, to read or to refuse.
 */
export async function parametersOf(
  argv: readonly string[],
  readByRcl: (source: string[]) => Promise<readonly Block[]>,
): Promise<KeyedParameters[]> {
  const given: KeyedParameters[] = [];
  for (const { flag, word } of rosArguments(argv, ["-p", "--param", "--params-file"])) {
    const isFromFile = flag === "--params-file";
    const blocks = isFromFile ? await blocksOfFile(word) : blocksOfRule(word);
    given.push(...(blocks ?? (await readByRcl([flag, word]))).map((block) => ({ ...block, isFromFile })));
  }
  return given;
}
