// Reads the parameters on a command line, in their order. rcl forgets that order, and giving each source a context of
// its own would open a session for each under some middlewares.
import { readFileSync } from "node:fs";
import { isMap, isScalar, isSeq, parseAllDocuments } from "yaml";

/** The parameters that one source gives under one node name or pattern. Values are text, or lists of it. */
export interface KeyedParameters {
  readonly name: string;
  readonly parameters: readonly { name: string; value: unknown }[];
  readonly isFromFile: boolean;
}

/** rcl lets a key stand twice, so the pairs are walked as they come. */
const documentsIn = (text: string): unknown[] =>
  parseAllDocuments(text, { schema: "failsafe", uniqueKeys: false, logLevel: "silent" }).map(
    ({ contents }) => contents,
  );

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
function blocksIn(node: unknown, path: readonly string[] = []): KeyedParameters[] {
  return pairsOf(node).flatMap(([key, value]) =>
    key === "ros__parameters"
      ? [{ name: path.join("/"), parameters: parametersIn(value), isFromFile: true }]
      : blocksIn(value, [...path, key]),
  );
}

/** `name:=value`, or `node:name:=value`. */
function blockOfRule(rule: string): KeyedParameters {
  const [, node = "/**", name, text] = /^(?:([^:]+):)?([^:]*):=(.*)$/s.exec(rule) ?? [];
  return { name: node, parameters: [{ name, value: valueOf(documentsIn(text ?? "")[0]) }], isFromFile: false };
}

/** Each `-p` and `--params-file`, which rcl must have accepted first. */
export function parametersOf(argv: readonly string[]): KeyedParameters[] {
  const given: KeyedParameters[] = [];
  let isForRos = false;
  for (let i = 0; i < argv.length - 1; i++) {
    if (argv[i] === "--ros-args" || argv[i] === "--") isForRos = argv[i] === "--ros-args";
    else if (isForRos && ["-p", "--param"].includes(argv[i])) given.push(blockOfRule(argv[++i]));
    else if (isForRos && argv[i] === "--params-file")
      given.push(...documentsIn(readFileSync(argv[++i], "utf8")).flatMap((document) => blocksIn(document)));
  }
  return given;
}
