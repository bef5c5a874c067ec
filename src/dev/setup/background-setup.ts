import { spawn } from "node:child_process";
import { once } from "node:events";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { finished } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { endGroup } from "./process-group.js";

export interface BackgroundSetup {
  /** False when all was up to date: only then does a set-up end without a word. */
  readonly hasWork: Promise<boolean>;
  /** Shows its progress, which was held back until now. Gives the environment with ROS, unless it failed. */
  join(): Promise<NodeJS.ProcessEnv | undefined>;
  /** Resolves once it and all that it started have ended. */
  stop(): Promise<void>;
}

/** Prepares the workspace in a process group of its own, so that one signal reaches every compiler. */
export function setUpInBackground(): BackgroundSetup {
  const script = fileURLToPath(new URL("background-main.js", import.meta.url));
  const child = spawn(process.execPath, [script], { detached: true, windowsHide: true });
  const answer = text(child.stdout);
  const progress = child.stderr.pipe(new PassThrough({ highWaterMark: 2 ** 20 }));
  let stopped: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopped ??= endGroup(child.pid!));
  const succeeded = once(child, "exit").then(async ([status]) => {
    await stop();
    return status === 0;
  });
  return {
    hasWork: Promise.race([once(child.stderr, "data").then(() => true), succeeded.then(() => false)]),
    async join() {
      progress.pipe(process.stderr);
      await finished(progress);
      return (await succeeded) ? (JSON.parse(await answer) as NodeJS.ProcessEnv) : undefined;
    },
    stop,
  };
}
