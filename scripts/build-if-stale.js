import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const STAMP = "dist/.sources";
const SOURCES = [
  "src",
  "kernel",
  "scripts/build.js",
  "scripts/build-page.js",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
];

function npm(title, ...args) {
  console.error(`[set-up] ${title}`);
  const { status, error } = spawnSync("npm", args, { stdio: "inherit", shell: process.platform === "win32" });
  if (error) console.error(`npm could not be run: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  // npm writes this list last, so an interrupted install has none.
  const list = "node_modules/.package-lock.json";
  if (!existsSync(list)) return false;
  const [installed, locked] = [list, "package-lock.json"].map(
    (file) => JSON.parse(readFileSync(file, "utf8")).packages,
  );
  return Object.entries(locked).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

function addTo(hash, path) {
  if (statSync(path).isFile()) hash.update(`${path}\0`).update(readFileSync(path));
  else for (const name of readdirSync(path).sort()) addTo(hash, join(path, name));
  return hash;
}

/** The compiler leaves the output of a file that has moved, and it would be packed and installed. */
function removeOrphans() {
  for (const name of existsSync("dist") ? readdirSync("dist", { recursive: true }) : []) {
    const source = name.replace(/\.(d\.ts|js)$/, ".ts");
    if (source !== name && !existsSync(join("src", source))) rmSync(join("dist", name));
  }
}

if (!isInstalled())
  npm("Installing the npm packages", "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");

const sources = SOURCES.filter(existsSync).reduce(addTo, createHash("sha256")).digest("hex");
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== sources) {
  rmSync(STAMP, { force: true });
  removeOrphans();
  npm("Compiling", "run", "--silent", "build");
  writeFileSync(STAMP, sources);
}
