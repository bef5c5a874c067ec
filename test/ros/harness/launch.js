// The private ROS has no launch, so this reads our own flat files as it would. launch.test.js runs the real one.
import { readFileSync } from "node:fs";

/** A file, followed by the one that it includes. */
export function launchText(name) {
  const text = readFileSync(new URL(`../../../launch/${name}`, import.meta.url), "utf8");
  const included = /<include file="[^"]*\/launch\/([^"]+)"/.exec(text);
  return included ? text + launchText(included[1]) : text;
}

export const pairsIn = (text, pattern) => [...text.matchAll(pattern)].map(([, key, value]) => [key, value]);

/** Starts the node with what the launch file makes of these arguments. */
export function launch(network, name, given, moreEnv) {
  const text = launchText(name);
  const values = { ...Object.fromEntries(pairsIn(text, /<arg name="(\w+)" default="([^"]*)"/g).reverse()), ...given };
  const filled = (pattern) => pairsIn(text, pattern).map(([key, name]) => [key, String(values[name])]);
  const remaps = filled(/<remap from="([\w/~]+)" to="\$\(var (\w+)\)"/g).flatMap(([from, to]) => [
    "-r",
    `${from}:=${to}`,
  ]);
  const file = values.params_file ? ["--params-file", values.params_file.replace(/^\$\(.*\)\//, "")] : [];
  const parameters = Object.fromEntries(filled(/<param name="(\w+)" value="\$\(var (\w+)\)" type="str"/g));
  return network.run(text.match(/exec="(\w+)"/)[1], parameters, [...remaps, ...file], moreEnv);
}
