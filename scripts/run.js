// The way into a fresh clone, so it imports nothing that must be installed or built first.
// It brings node_modules and dist up to date, then hands its arguments to src/dev/setup/main.ts.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 20)) {
  console.error(`goicp_localizer needs Node.js 20.20 or later, and ${process.execPath} is ${process.versions.node}.`);
  process.exit(2);
}

const scripts = fileURLToPath(new URL(".", import.meta.url));
const needsCheckers = /^(test|bench)/.test(process.argv[2]);
const build = [join(scripts, "build-if-stale.js"), ...(needsCheckers ? ["--with-checkers"] : [])];
const toStandardError = { stdio: ["ignore", 2, 2] };
// Two runs at once take turns. Systems without flock have no ROS set-up either, and go without the lock.
let built = spawnSync("flock", [scripts, process.execPath, ...build], toStandardError);
if (built.error) built = spawnSync(process.execPath, build, toStandardError);
if (built.status !== 0) process.exit(built.status ?? 1);

import("../dist/dev/setup/main.js");
