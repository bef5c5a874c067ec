// The process that background-setup.ts starts. It prints the environment of the workspace as JSON.
import { messageOf } from "../../core/errors/input-error.js";
import { signalGroup } from "./process-group.js";
import { prepareWorkspace } from "./workspace.js";

// Our input closes when the parent is gone, even if it was killed, and then nobody else would end the compilers.
process.stdin.on("end", () => process.exit(1)).resume();
process.on("SIGINT", () => process.exit(1));
process.on("exit", () => signalGroup(process.pid, "SIGINT"));

try {
  process.stdout.write(JSON.stringify(await prepareWorkspace()), () => process.exit(0));
} catch (error) {
  process.stderr.write(`[set-up] ${messageOf(error)}\n`, () => process.exit(2));
}
