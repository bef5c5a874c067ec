// A user's project: an empty folder outside the checkout, and a shell that has no ROS and none of our tools.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { poseFromMatrix, separation } from "../../dist/core/geometry/pose.js";
import { DRIVE, MAP_FILES, POSES } from "../cli/follow/drive-files.js";
import { recordBag } from "../io/formats/bag/record-bag.js";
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

/** --no: never fetch some other package of that name. */
const goicpIn = (cwd, ...words) => runIn(cwd, "npx", "--no", "--", "goicp", ...words);

/** Runs `npx goicp locate` in `cwd`, on files elsewhere. */
export async function checkLocate(t, cwd) {
  const folder = emptyFolder(t);
  const files = ["room.pcd", "scan.pcd"].map((name) => {
    writeFileSync(join(folder, name), ROOM_FILES[name]);
    return join(folder, name);
  });
  const flags = ["--json", "--up", "0,0,1", "--timeout-s", "120"];
  const result = JSON.parse(await goicpIn(cwd, "locate", ...files, ...flags));
  t.equal(result.verdict, "unique");
  t.ok(separation(poseFromMatrix(result.map_from_scan), MAP_FROM_SCAN).metres < 0.05, "the pose is right");
}

/** Runs `npx goicp follow` in `cwd`, on a bag elsewhere. Its report needs a page that only the build makes. */
export async function checkFollow(t, cwd) {
  const folder = emptyFolder(t);
  const files = { ...MAP_FILES, "drive.mcap": await recordBag(DRIVE) };
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  const [map, bag, report] = ["map.yaml", "drive.mcap", "drive.html"].map((name) => join(folder, name));
  const output = await goicpIn(cwd, "follow", map, bag, "--json", "--timeout-s", "120", "--report", report);
  const last = JSON.parse(output.trimEnd().split("\n").at(-1));
  t.equal(last.state, "tracking");
  t.ok(separation(poseFromMatrix(last.map_from_base), POSES.at(-1)).metres < 0.1, "the pose is right");
  t.match(readFileSync(report, "utf8"), '["tracking",');
}

/** What is never shipped is not in the installed package, and nothing in it imports a file that it lacks. */
export function checkContents(t, project) {
  const dist = join(project, "node_modules/goicp-localizer/dist");
  t.notOk(existsSync(join(dist, "dev")), "dist/dev is not shipped");
  const named = readdirSync(join(dist, ".."), { recursive: true })
    .filter((name) => /^(dist|examples)\b.*\.(js|ts)$/.test(name))
    .flatMap((name) => {
      const file = join(dist, "..", name);
      const paths = readFileSync(file, "utf8").match(/(?<=(from |import |import\(|new URL\()")\.\.?\/[^"]+/g) ?? [];
      return paths.map((path) => ({ name, path, target: join(file, "..", path) }));
    });
  t.ok(named.length > 100, "the imports were found");
  t.strictSame(
    named.filter(({ target }) => !existsSync(target)),
    [],
  );
}

export async function checkImport(t, project) {
  t.match(await runIn(project, "node", "1-locate.js"), /^unique: .*\nThe sensor is at 0\.50, -0\.30, 1\.00,/);
}
