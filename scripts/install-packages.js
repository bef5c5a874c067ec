// Paths are relative to the checkout.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Only the tests and the lint use these, and they bring seven packages in eight. */
const CHECKERS = [
  "@eslint/js",
  "eslint",
  "fast-check",
  "globals",
  "playwright-core",
  "prettier",
  "tap",
  "typescript-eslint",
];
const CLEAN_INSTALL = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
/** The lock file from which an install without the checkers was made. */
const PARTIAL_STAMP = "node_modules/.without-checkers";

export function npm(title, ...args) {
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

function installWithoutCheckers(lock) {
  // npm cannot omit a part of the devDependencies, so it is shown a manifest that lacks them.
  const scratch = "build/.packages";
  rmSync(scratch, { recursive: true, force: true });
  mkdirSync(scratch, { recursive: true });
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  for (const name of CHECKERS) delete manifest.devDependencies[name];
  writeFileSync(join(scratch, "package.json"), JSON.stringify(manifest));
  for (const name of ["package-lock.json", ".npmrc"].filter(existsSync)) cpSync(name, join(scratch, name));
  npm("Installing the npm packages that the build needs", ...CLEAN_INSTALL, "--prefix", scratch);
  writeFileSync(join(scratch, PARTIAL_STAMP), lock);
  renameSync(join(scratch, "node_modules"), "node_modules");
  rmSync(scratch, { recursive: true });
}

export function installPackages({ withCheckers }) {
  if (!withCheckers) {
    const lock = readFileSync("package-lock.json", "utf8");
    if (!existsSync("node_modules")) return installWithoutCheckers(lock);
    if (existsSync(PARTIAL_STAMP) && readFileSync(PARTIAL_STAMP, "utf8") === lock) return;
  }
  if (!isInstalled()) npm("Installing the npm packages", ...CLEAN_INSTALL);
}
