import { fileURLToPath } from "node:url";
import { ESLint } from "eslint";
import t from "tap";
import tseslint from "typescript-eslint";

// The project's own configuration, less the rules that would compile all of src/.
const eslint = new ESLint({
  cwd: fileURLToPath(new URL("../..", import.meta.url)),
  overrideConfig: tseslint.configs.disableTypeChecked,
});

async function objections(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${file}` });
  return messages.filter(({ severity }) => severity === 2).map(({ message }) => message);
}

const REFUSED = [
  ["engine/a.ts", 'import "../ros/graph/log.js";', /engine may not import ros/],
  ["engine/deep/a.ts", 'export * from "../../files/load-map.js";', /engine may not import files/],
  ["search/a.ts", 'export type { Localizer } from "../engine/localizer.js";', /search may not import engine/],
  ["search/a.ts", 'export type T = import("../engine/localizer.js").Localizer;', /search may not import engine/],
  ["geometry/a.ts", 'await import("../cli/run.js");', /geometry may not import cli/],
  ["ros/a.ts", 'import "../cli/run.js";', /ros may not import cli/],
  ["files/a.ts", 'import "../index.js";', /files may not import index/],
  ["cli/a.ts", 'import "../../test/cli/goicp.js";', /cli may not import/],
  ["engine/a.ts", 'import "node:fs";', /knows nothing of ROS, files or the terminal/],
  ["engine/a.ts", 'import "fs/promises";', /knows nothing of ROS, files or the terminal/],
  ["ros/a.ts", 'import "rclnodejs";', /never imported by name/],
  ["search/a.ts", 'console.log("");', /console/],
  ["search/a.ts", 'process.stderr.write("");', /process\.stderr/],
  ["utils/a.ts", "export {};", /Give utils a row/],
];

const ALLOWED = [
  ["engine/a.ts", 'import "../geometry/pose.js"; import "./threads.js"; import "node:worker_threads";'],
  ["cli/commands/a.ts", 'import "../../files/load-map.js"; import "../run.js"; import "node:fs";'],
  ["formats/bag/a.ts", 'import "../ros/a-folder-of-its-own.js";'],
];

for (const [file, code, reason] of REFUSED) {
  t.test(`${file} is refused ${code}`, async (t) => t.match((await objections(file, code)).join(), reason));
}
for (const [file, code] of ALLOWED) {
  t.test(`${file} is allowed ${code}`, async (t) => t.strictSame(await objections(file, code), []));
}
