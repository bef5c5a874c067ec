import t from "tap";
import { objections } from "./objections.js";

const REFUSED = [
  ["core/engine/a.ts", 'import "../../ros/graph/log.js";', /core\/engine may not import ros/],
  ["core/engine/deep/a.ts", 'export * from "../../../io/stored/load-map.js";', /engine may not import io\/stored/],
  ["core/icp/a.ts", 'export type { Localizer } from "../engine/localizer.js";', /icp may not import core\/engine/],
  ["core/icp/a.ts", 'export type T = import("../engine/localizer.js").Localizer;', /icp may not import core\/engine/],
  ["core/solvers/paper/a.ts", 'import "../fast/walker.js";', /paper may not import core\/solvers\/fast/],
  ["core/solvers/fast/a.ts", 'import "../paper/solve.js";', /fast may not import core\/solvers\/paper/],
  ["core/solvers/a.ts", 'import "./fast/walker.js";', /solvers may not import core\/solvers\/fast/],
  ["core/geometry/a.ts", 'await import("../../cli/run.js");', /geometry may not import cli/],
  ["ros/a.ts", 'import "../cli/run.js";', /ros may not import cli/],
  ["cli/a.ts", 'import "../dev/simulation/index.js";', /cli may not import dev/],
  ["io/stored/a.ts", 'import "../../index.js";', /stored may not import index/],
  ["cli/a.ts", 'import "../../test/cli/goicp.js";', /cli may not import/],
  ["core/engine/a.ts", 'import "node:fs";', /knows nothing of ROS, files or the terminal/],
  ["robot/following/a.ts", 'import "fs/promises";', /knows nothing of ROS, files or the terminal/],
  ["ros/a.ts", 'import "rclnodejs";', /never imported by name/],
  ["core/icp/a.ts", 'console.log("");', /console/],
  ["core/icp/a.ts", 'process.stderr.write("");', /process\.stderr/],
  ["core/utils/a.ts", "export {};", /Give core\/utils a row/],
];

const ALLOWED = [
  ["core/engine/a.ts", 'import "../geometry/pose.js"; import "./threads/threads.js"; import "node:worker_threads";'],
  ["core/solvers/paper/a.ts", 'import "../findings.js";'],
  ["cli/commands/a.ts", 'import "../../io/stored/load-map.js"; import "../run.js"; import "node:fs";'],
  ["io/formats/bag/a.ts", 'import "../ros/a-folder-of-its-own.js";'],
];

for (const [file, code, reason] of REFUSED) {
  t.test(`${file} is refused ${code}`, async (t) => t.match((await objections(`src/${file}`, code)).join(), reason));
}
for (const [file, code] of ALLOWED) {
  t.test(`${file} is allowed ${code}`, async (t) => t.strictSame(await objections(`src/${file}`, code), []));
}
