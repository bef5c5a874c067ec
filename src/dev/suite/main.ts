// Runs the test files that it is given, in their order, each in a plain Node. tap's own runner sorts them by name, and
// loads a tracker of modules into each, and into its children, that triples the time to start.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { ENDING_SIGNALS, statusAfter } from "../setup/hand-over.js";

/** For two cores. Tests start threads of their own, but many wait for a timer or a registry. */
const JOBS = 3;
/** Unless the file asks for more. */
const TIMEOUT_S = 300;
/** For a file that is too busy to notice its own timeout. */
const KILL_AFTER_S = 900;

const stop = new AbortController();
for (const signal of ENDING_SIGNALS) process.on(signal, () => stop.abort(signal));

async function runFile(file: string): Promise<{ isOk: boolean; output: string }> {
  const env = { ...process.env, TAP: "1", TAP_TIMEOUT: process.env.TAP_TIMEOUT ?? String(TIMEOUT_S) };
  const child = spawn(process.execPath, [file], { env, timeout: 1000 * KILL_AFTER_S, killSignal: "SIGKILL" });
  child.stdin.end();
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text: string) => (output += text));
  child.stderr.pipe(process.stderr, { end: false });
  const interrupt = (): boolean => child.kill(stop.signal.reason as NodeJS.Signals);
  stop.signal.addEventListener("abort", interrupt);
  const [code, signal] = (await once(child, "close")) as [number | null, string | null];
  stop.signal.removeEventListener("abort", interrupt);
  // Without its plan, a file has tested nothing or has ended early.
  const isOk = code === 0 && /^1\.\.[1-9]/m.test(output) && !/^not ok (?!.*# (TODO|SKIP))/m.test(output);
  return { isOk, output: `${output}# It ended with ${signal ?? code}.` };
}

const files = process.argv.slice(2);
const waiting = files.values();
const failed: string[] = [];
let [doneCount, skippedCount] = [0, 0];

async function work(): Promise<void> {
  for (const file of waiting) {
    if (stop.signal.aborted) return;
    const startedMs = performance.now();
    const { isOk, output } = await runFile(file);
    skippedCount += output.match(/^ *ok .* # SKIP/gm)?.length ?? 0;
    if (!isOk) {
      failed.push(file);
      console.log(output.replace(/^/gm, "    "));
    }
    console.log(
      `${isOk ? "ok" : "not ok"} ${++doneCount} - ${file} # time=${Math.round(performance.now() - startedMs)}ms`,
    );
  }
}

console.log(`TAP version 14\n1..${files.length}`);
await Promise.all(Array.from({ length: JOBS }, work));
const tally = `${doneCount - failed.length} of ${files.length} files passed in ${Math.round(performance.now() / 1000)} s`;
console.log(`# ${tally}. Skipped tests: ${skippedCount}.`);
for (const file of failed) console.log(`# FAILED: ${file}`);
if (stop.signal.aborted) process.exitCode = statusAfter(stop.signal.reason as NodeJS.Signals);
else if (failed.length > 0 || files.length === 0) process.exitCode = 1;
