import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const CHECKOUT = join(dirname(fileURLToPath(import.meta.url)), "../../..");

/** Descriptors of the lock files that this process holds. */
export const heldLocks = new Set<number>();

/** For what is slow to make and the same for all of a user's checkouts. */
export function userCache(name: string): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "goicp_localizer", name);
}

/** A short name for the contents of files and folders, and for any other facts that a product depends on. */
export function fingerprint(paths: readonly string[], ...facts: string[]): string {
  const hash = createHash("sha256").update(JSON.stringify(facts));
  const add = (path: string): void => {
    if (!statSync(path).isDirectory()) return void hash.update(readFileSync(path));
    for (const name of readdirSync(path).sort()) {
      hash.update(`\0${name}\0`);
      add(join(path, name));
    }
  };
  paths.forEach(add);
  return hash.digest("hex").slice(0, 12);
}

/** The kernel holds the lock for as long as the file is open, so a killed process leaves no stale one. */
export async function withLock<T>(lockFile: string, work: () => Promise<T>): Promise<T> {
  mkdirSync(dirname(lockFile), { recursive: true });
  const descriptor = openSync(lockFile, "a");
  const take = async (...flags: string[]): Promise<boolean> => {
    const flock = spawn("flock", [...flags, "3"], { stdio: ["ignore", "ignore", "inherit", descriptor] });
    return (await once(flock, "exit"))[0] === 0;
  };
  try {
    // A set-up that finds all up to date holds its locks for a moment, and that is no news.
    if (!(await take("--timeout", "10"))) {
      process.stderr.write(`[set-up] Waiting for another set-up, which holds ${lockFile}\n`);
      if (!(await take())) throw new Error(`${lockFile} could not be locked`);
    }
    heldLocks.add(descriptor);
    return await work();
  } finally {
    heldLocks.delete(descriptor);
    closeSync(descriptor);
  }
}

/** Runs `make` unless `stampFile` says that it has already run to its end for this `key`. */
export async function unlessStamped(stampFile: string, key: string, make: () => unknown): Promise<void> {
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === key) return;
  rmSync(stampFile, { force: true });
  await make();
  mkdirSync(dirname(stampFile), { recursive: true });
  await writeFile(stampFile, key);
}

/** Fills `folder` once, whoever asks and however often. What an interrupted run left there is thrown away. */
export function makeOnce(folder: string, fill: () => Promise<unknown>): Promise<void> {
  return withLock(`${folder}.lock`, () =>
    unlessStamped(join(folder, ".complete"), "complete", () => {
      rmSync(folder, { recursive: true, force: true });
      mkdirSync(folder, { recursive: true });
      return fill();
    }),
  );
}
