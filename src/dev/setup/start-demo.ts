import { join } from "node:path";
import { readArguments } from "../demo/arguments.js";
import { setUpInBackground } from "./background-setup.js";
import { CHECKOUT } from "./cache.js";
import { ENDING_SIGNALS, runInFront, statusAfter } from "./hand-over.js";

function needsRos(args: string[]): boolean {
  try {
    const { withoutRos, help } = readArguments(args);
    return !withoutRos && !help;
  } catch {
    // The demo says what is wrong.
    return false;
  }
}

/** `npm start`. If ROS must be set up, the library finds the robot meanwhile. Gives the exit status. */
export async function startDemo(args: string[]): Promise<number> {
  const demo = (env: NodeJS.ProcessEnv, ...flags: string[]): Promise<number> =>
    runInFront([process.execPath, join(CHECKOUT, "dist/dev/demo/main.js"), ...args, ...flags], env);
  if (!needsRos(args)) return demo(process.env);

  let interruptedStatus: number | undefined;
  for (const signal of ENDING_SIGNALS) {
    process.on(signal, () => {
      interruptedStatus ??= statusAfter(signal);
      void setup.stop();
    });
  }
  const setup = setUpInBackground();
  try {
    if ((await setup.hasWork) && !interruptedStatus) {
      console.error("[set-up] Setting up ROS 2 can take minutes. Meanwhile, the story begins without it.\n");
      const status = await demo(process.env, "--without-ros", "--first-find");
      if (status !== 0 || interruptedStatus) return interruptedStatus ?? status;
      console.error("\n[set-up] Once ROS 2 is ready, the whole story is told over DDS, and replaces that report.");
    }
    const env = await setup.join();
    if (interruptedStatus) return interruptedStatus;
    if (env) return await demo(env);
    console.error("[set-up] ROS 2 could not be set up, so the demo runs without it.");
    return await demo(process.env, "--without-ros");
  } finally {
    await setup.stop();
  }
}
