import { writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { readParameterFile } from "../../../dist/io/stored/parameter-file.js";

const path = join(t.testdir(), "params.yaml");
const block = (node, parameters) => `${node}:\n  ros__parameters: {${parameters}}\n`;

async function read(content) {
  writeFileSync(path, content);
  const warnings = [];
  return [(await readParameterFile(path, (warning) => warnings.push(warning))).settings, warnings];
}

t.test(
  "our block lies over the wildcard's, and other nodes and the node's own parameters are passed over",
  async (t) => {
    const file = [
      block("goicp_localizer", "seed: 2, up: [0.0, -1.0, 0.0], refine: off, tolerance: 10%, map: a.pcd, mode: recover"),
      block("/**", "seed: 9, cutoff_m: 1e-1, use_sim_time: true, region: ''"),
      block("amcl", "margin: 5"),
    ].join("");
    const settings = { seed: 2, up: [0, -1, 0], refine: false, tolerance: "10%", cutoffM: 0.1, region: undefined };
    t.strictSame(await read(file), [settings, []]);
  },
);

t.test("namespaces, a renamed node, plain lines and Windows' encodings", async (t) => {
  for (const file of [
    block("/robot/goicp_localizer", "seed: 2") + block("amcl", "seed: 3"),
    "robot:\n  goicp_localizer:\n    ros__parameters:\n      seed: 2 # é\n",
    block("finder", "seed: 2"),
    "finder:\n\tros__parameters:\n\t\tSeed: '2'\n",
    "\ufeffseed: 2\r\n",
    Buffer.from("\ufeffseed: 2\r\n", "utf16le"),
  ]) {
    t.strictSame(await read(file), [{ seed: 2 }, []]);
  }
});

t.test("a misspelt name and a file without settings give warnings", async (t) => {
  t.match((await read("seed: 1\ncutof_m: 1\n"))[1], [
    /cutof_m is not a setting and was ignored\. Did you mean cutoff_m\?/,
  ]);
  t.match((await read("finder:\n  ros_parameters: {seed: 2}\n"))[1], [/holds no settings/]);
});

t.test("faults name the file", async (t) => {
  for (const [file, message] of [
    ["seed: 1\nseed: 2\n", /params\.yaml: it is not valid YAML: .* line 2/],
    ["seed: *absent\n", /params\.yaml: it is not valid YAML/],
    ["", /params\.yaml: it is not a parameter file/],
    ["cutoff_m: -1\n", /params\.yaml: cutoff_m must be a number above 0/],
    [block("/a/goicp_localizer", "") + block("/b/goicp_localizer", ""), /one block for goicp_localizer/],
  ]) {
    await t.rejects(read(file), { name: "InputError", message });
  }
});
