import { Terminal } from "../../dist/cli/terminal.js";
import { GOICP, startNode } from "../release/programs.js";

/** Starts the real command in `folder`. `done` gives its exit code, its output, and that output as JSON lines. */
export const startGoicp = (folder, ...words) => startNode(folder, GOICP, ...words);

export const goicp = (folder, ...words) => startGoicp(folder, ...words).done;

/** A terminal that keeps what is written to it. */
export function recordingTerminal({ isTTY = false, env = {} } = {}) {
  const written = { out: "", err: "" };
  const stream = (name) => ({ isTTY, columns: 40, write: (text) => (written[name] += text) });
  return { terminal: new Terminal(stream("out"), stream("err"), env), written };
}
