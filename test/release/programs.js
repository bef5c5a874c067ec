import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const MANIFEST = new URL("../../package.json", import.meta.url);
export const PACKAGE = JSON.parse(readFileSync(MANIFEST, "utf8"));
/** What npm links as `goicp`. */
export const GOICP = fileURLToPath(new URL(PACKAGE.bin.goicp, MANIFEST));

/** Starts a script in `folder`. `done` gives its exit code, its output, and that output as JSON lines. */
export function startNode(folder, ...words) {
  // tap adds its loaders to every child's NODE_OPTIONS, and they take longer than these runs do.
  const child = spawn("env", ["NODE_OPTIONS=", process.execPath, ...words], { cwd: folder });
  const text = { out: "", err: "" };
  child.stdout.setEncoding("utf8").on("data", (piece) => (text.out += piece));
  child.stderr.setEncoding("utf8").on("data", (piece) => (text.err += piece));
  const json = () =>
    text.out
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  return { child, done: once(child, "close").then(([code]) => ({ code, ...text, json })) };
}

export const goicp = (folder, ...words) => startNode(folder, GOICP, ...words).done;
