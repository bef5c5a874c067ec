import { spawn } from "node:child_process";
import { heldLocks } from "./cache.js";

/** Set-up cannot go on. The message says why and is shown without a stack trace. */
export class SetupError extends Error {
  override name = "SetupError";
}

export interface StepOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
}

const KEPT_CHARACTERS = 6000;

/** Runs a command and gives the end of its output, which is shown only when it fails. */
export function run([command, ...args]: readonly string[], options: StepOptions = {}): Promise<string> {
  // The child inherits our locks, so a compiler that outlives a killed set-up still keeps the next one out.
  const child = spawn(command, args, { ...options, stdio: ["ignore", "pipe", "pipe", ...heldLocks] });
  let output = "";
  const keep = (chunk: Buffer): void => void (output = (output + chunk.toString()).slice(-KEPT_CHARACTERS));
  child.stdout?.on("data", keep);
  child.stderr?.on("data", keep);
  return new Promise((resolve, reject) => {
    child.on("error", (error) => reject(new SetupError(`${command} could not be run: ${error.message}`)));
    child.on("close", (code, signal) => {
      if (code === 0) resolve(output);
      else reject(new SetupError(`${[command, ...args].join(" ")} ended with ${signal ?? code}:\n${output.trim()}`));
    });
  });
}

/** Shows on standard error that `work` is under way: a running clock on a terminal, else a line now and then. */
export async function step(title: string, work: () => Promise<unknown>): Promise<void> {
  const started = performance.now();
  const live = process.stderr.isTTY;
  const show = (state: string, last = false): void => {
    const line = `[set-up] ${title}: ${state} ${Math.round((performance.now() - started) / 1000)} s`;
    process.stderr.write(live ? `\r${line}\x1b[K${last ? "\n" : ""}` : `${line}\n`);
  };
  show("running,");
  const clock = setInterval(() => show("running,"), live ? 1000 : 20_000);
  try {
    await work();
    show("done in", true);
  } catch (error) {
    show("failed after", true);
    throw error;
  } finally {
    clearInterval(clock);
  }
}

export async function requireTools(...tools: string[]): Promise<void> {
  const missing: string[] = [];
  for (const tool of tools) await run([tool, "--version"]).catch(() => missing.push(tool));
  if (missing.length === 0) return;
  throw new SetupError(
    `ROS set-up needs ${missing.join(", ")}. On Debian or Ubuntu: apt-get install build-essential cmake python3-dev python3-venv`,
  );
}
