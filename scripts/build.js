// The compiler takes as long as the kernel and the pages together, and none reads another's output.
import { spawn } from "node:child_process";
import { once } from "node:events";

async function succeeds(command) {
  const [status] = await once(spawn(command, { shell: true, stdio: "inherit" }), "exit");
  return status === 0;
}

const lanes = ["tsc", "npm run --silent build:kernel && node scripts/build-page.js"];
if ((await Promise.all(lanes.map(succeeds))).includes(false)) process.exit(1);
