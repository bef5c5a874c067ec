// A user's project: an empty folder outside the checkout, and a shell that has no ROS and none of our tools.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { poseFromMatrix, separation } from "../../dist/core/geometry/pose.js";
import { MAP_FROM_SCAN, ROOM_FILES } from "../io/stored/room-files.js";

const OURS = /^(AMENT_|COLCON_|ROS_|RMW_|TAP|_TAP|NODE_OPTIONS|NODE_PATH|LD_LIBRARY_PATH|npm_config_local_prefix)/;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !/node_modules.\.bin|goicp_localizer/.test(folder))
    .join(delimiter),
  GOICP_CACHE: "off",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
};

/** Gives the standard output, and rejects unless the command ends by itself with status 0. */
export async function runIn(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, timeout: 280_000 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export function emptyFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), "goicp_user_"));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function projectWith(t, source) {
  const project = emptyFolder(t);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  await runIn(project, "npm", "install", source);
  t.notOk(existsSync(join(project, "node_modules/rclnodejs")), "rclnodejs is not installed");
  cpSync(join(project, "node_modules/goicp-localizer/examples"), project, { recursive: true });
  return project;
}

/** Runs `npx goicp locate` in `cwd`, on files elsewhere. */
export async function checkCommand(t, cwd) {
  const folder = emptyFolder(t);
  const files = ["room.pcd", "scan.pcd"].map((name) => {
    writeFileSync(join(folder, name), ROOM_FILES[name]);
    return join(folder, name);
  });
  const flags = ["--json", "--up", "0,0,1", "--timeout-s", "120"];
  // --no: never fetch some other package of that name.
  const result = JSON.parse(await runIn(cwd, "npx", "--no", "--", "goicp", "locate", ...files, ...flags));
  t.equal(result.verdict, "unique");
  t.ok(separation(poseFromMatrix(result.map_from_scan), MAP_FROM_SCAN).metres < 0.05, "the pose is right");
}

export async function checkImport(t, project) {
  t.match(await runIn(project, "node", "1-locate.js"), /^unique: .*\nThe sensor is at 0\.50, -0\.30, 1\.00,/);
}
