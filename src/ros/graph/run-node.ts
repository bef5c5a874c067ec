import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../core/errors/input-error.js";
import { RosNode } from "./ros-node.js";

/** A disk that hangs must not keep the node alive. */
const FINISH_MS = 2000;

/** The whole life of an executable. It exits with 0 on SIGINT or SIGTERM, and with 2 when it was started wrongly. */
export async function runNode(name: string, begin: (node: RosNode) => unknown): Promise<void> {
  let node: RosNode | undefined;
  const exit = (status: number): void => {
    // Leaving the graph in order tells the other nodes at once. Exiting ends the search threads wherever they are.
    node?.close();
    process.exit(status);
  };
  let finishing: Promise<unknown> | undefined;
  const finish = (): void => {
    // rclnodejs runs the event loop from inside its shutdown, so that must not happen within a promise's callback.
    finishing ??= Promise.race([node?.finish(), sleep(FINISH_MS)]).then(() => setImmediate(exit, 0));
  };
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, finish);
  try {
    node = await RosNode.start(name, process.argv.slice(2));
    await begin(node);
  } catch (error) {
    if (error instanceof InputError && node) node.log.say("error", error.message);
    else console.error(error instanceof InputError ? error.message : error);
    exit(error instanceof InputError ? 2 : 1);
  }
}
