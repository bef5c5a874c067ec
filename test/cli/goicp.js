import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Terminal } from "../../dist/cli/terminal.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Starts the real command in `folder`. `done` gives its exit code, its output, and that output as JSON lines. */
export function startGoicp(folder, ...words) {
  const child = spawn(process.execPath, [MAIN, ...words], { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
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

export const goicp = (folder, ...words) => startGoicp(folder, ...words).done;

/** A terminal that keeps what is written to it. */
export function recordingTerminal({ isTTY = false, env = {} } = {}) {
  const written = { out: "", err: "" };
  const stream = (name) => ({ isTTY, columns: 40, write: (text) => (written[name] += text) });
  return { terminal: new Terminal(stream("out"), stream("err"), env), written };
}
