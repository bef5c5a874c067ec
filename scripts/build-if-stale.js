import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installPackages, npm } from "./install-packages.js";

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

installPackages({ withCheckers: process.argv.includes("--with-checkers") });

const sources = SOURCES.filter(existsSync).reduce(addTo, createHash("sha256")).digest("hex");
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== sources) {
  rmSync(STAMP, { force: true });
  removeOrphans();
  npm("Compiling", "run", "--silent", "build");
  writeFileSync(STAMP, sources);
}
