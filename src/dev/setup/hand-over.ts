import { spawn } from "node:child_process";
import { constants } from "node:os";

export const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** As a shell reports it. */
export const statusAfter = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** Runs a command with our streams and signals, and gives its exit status. */
export function runInFront(
  [command, ...args]: readonly string[],
  env: NodeJS.ProcessEnv,
  cwd?: string,
): Promise<number> {
  const child = spawn(command, args, { env, cwd, stdio: "inherit" });
  for (const signal of ENDING_SIGNALS) process.on(signal, () => child.kill(signal));
  return new Promise((resolve) => {
    child.on("error", (error) => {
      console.error(`${command} could not be run: ${error.message}`);
      resolve(127);
    });
    child.on("exit", (code, signal) => resolve(signal ? statusAfter(signal) : code!));
  });
}

/** Runs a command in our place: its exit status becomes ours. */
export async function handOver(command: readonly string[], env: NodeJS.ProcessEnv, cwd?: string): Promise<never> {
  process.exit(await runInFront(command, env, cwd));
}
