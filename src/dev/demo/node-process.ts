import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../core/errors/input-error.js";

const KEPT_CHARACTERS = 4000;
const EXIT_GRACE_MS = 2000;
const KILL_AFTER_MS = 5000;

export interface NodeProcess {
  /** Aborted when the process has ended, with an error that says how. */
  readonly ended: AbortSignal;
  /** The end of what it has printed. */
  output(): string;
  stop(): Promise<void>;
}

/** Where `ros2 run goicp_localizer localizer` would find it. */
export function installedLocalizer(): string {
  const found = (process.env.AMENT_PREFIX_PATH?.split(delimiter) ?? [])
    .map((prefix) => join(prefix, "lib/goicp_localizer/localizer"))
    .find((path) => existsSync(path));
  if (found) return found;
  throw new InputError("goicp_localizer is not built and sourced. Run the demo with npm start, or add --without-ros.");
}

export function startNode(executable: string, args: readonly string[]): NodeProcess {
  const child = spawn(executable, args, { stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-KEPT_CHARACTERS)));
  }
  const end = new AbortController();
  child.on("error", (error) => end.abort(new Error(`The node could not be started: ${error.message}`)));
  child.on("close", (code, signal) => end.abort(new Error(`The node ended with ${signal ?? code}:\n${output}`)));
  // The exit of a child that dies as it starts can go unreported. Its pipes close in any case.
  child.stderr.on("close", () => setTimeout(() => end.abort(new Error(`The node ended:\n${output}`)), EXIT_GRACE_MS));
  const closed = new Promise((resolve) => end.signal.addEventListener("abort", resolve));
  const closedOrLate = (): Promise<unknown> => Promise.race([closed, sleep(KILL_AFTER_MS)]);
  return {
    ended: end.signal,
    output: () => output,
    async stop() {
      child.kill("SIGINT");
      await closedOrLate();
      if (child.kill("SIGKILL")) await closedOrLate();
    },
  };
}
