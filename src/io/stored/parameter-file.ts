import { InputError } from "../../core/errors/input-error.js";
import { suggestion } from "../../core/errors/nearest-name.js";
import { withFile } from "../formats/bytes/file-source.js";
import { isMapping, type Mapping, readYaml, withLowerCaseKeys } from "../formats/yaml/yaml.js";
import { parseSettings } from "../../core/settings/parse.js";
import type { Settings } from "../../core/settings/settings.js";
import { parameterName } from "../../core/settings/spelling.js";
import { SETTING_NAMES } from "../../core/settings/table.js";

const NODE_NAME = "goicp_localizer";
const MAX_BYTES = 1 << 20;
const PARAMETER_NAMES = SETTING_NAMES.map(parameterName);

/** Each `ros__parameters` block, with the name of its node. Namespaces may be nested keys. */
function nodeBlocks(tree: Mapping, path: readonly string[] = []): { node: string; parameters: Mapping }[] {
  return Object.entries(tree).flatMap(([key, value]) => {
    if (key.toLowerCase() === "ros__parameters")
      return [{ node: path.join("/"), parameters: isMapping(value) ? withLowerCaseKeys(value) : {} }];
    // An alias can make the tree a loop.
    return isMapping(value) && path.length < 8 ? nodeBlocks(value, [...path, key]) : [];
  });
}

/** Our node's block over those for every node. A file with one other node is taken to have renamed ours. */
function ourParameters(tree: Mapping): Mapping {
  const blocks = nodeBlocks(tree);
  if (blocks.length === 0) return withLowerCaseKeys(tree);
  const wildcards = blocks.filter(({ node }) => node.endsWith("*"));
  const named = blocks.filter((block) => !wildcards.includes(block));
  const ours = named.filter(({ node }) => node.split("/").at(-1) === NODE_NAME);
  const chosen = ours.length > 0 || wildcards.length > 0 ? ours : named;
  if (chosen.length > 1) {
    const nodes = chosen.map(({ node }) => node).join(", ");
    throw new InputError(`it must have one block for ${NODE_NAME}, but has blocks for ${nodes}.`);
  }
  return Object.fromEntries([...wildcards, ...chosen].flatMap(({ parameters }) => Object.entries(parameters)));
}

export interface ParameterFile {
  readonly settings: Partial<Settings>;
  /** Those of the node's own parameters that were asked for, unchecked. */
  readonly parameters: Mapping;
}

/** Reads a ROS 2 parameter file, or a plain YAML mapping. The node's own parameters are passed over unless `wanted`. */
export function readParameterFile(
  path: string,
  onWarning: (sentence: string) => void,
  wanted: readonly string[] = [],
): Promise<ParameterFile> {
  return withFile(path, async (bytes) => {
    if (bytes.size > MAX_BYTES)
      throw new InputError(`at ${bytes.size} bytes it is over the limit of 1 MiB for a parameter file.`);
    const tree = await readYaml(bytes);
    if (!isMapping(tree)) throw new InputError("it is not a parameter file: it has no lines such as `cutoff_m: 0.2`.");
    const entries = Object.entries(ourParameters(tree));
    const settings = entries.filter(([key]) => PARAMETER_NAMES.includes(key));
    const parameters = entries.filter(([key]) => wanted.includes(key));
    for (const [key] of entries.filter((entry) => !settings.includes(entry) && !parameters.includes(entry))) {
      // The node's own `map` is no slip for `map_scale`.
      const hint = key !== "map" && suggestion(key, [...PARAMETER_NAMES, ...wanted]);
      if (hint) onWarning(`${path}: ${key} is not a setting and was ignored.${hint}`);
    }
    if (settings.length + parameters.length === 0) onWarning(`${path}: It holds no settings for ${NODE_NAME}.`);
    return {
      settings: parseSettings(Object.fromEntries(settings), parameterName),
      parameters: Object.fromEntries(parameters),
    };
  });
}
