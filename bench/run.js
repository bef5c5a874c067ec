// Runs each bench/NAME.bench.js in a process of its own, one after another, so that none disturbs another's figures.
//   npm run bench                     all of them
//   npm run bench -- NAME [ARG...]    one
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL(".", import.meta.url));
const names = readdirSync(folder).flatMap((file) => file.match(/^(.+)\.bench\.js$/)?.[1] ?? []);
const [chosen, ...args] = process.argv.slice(2);
if (chosen && !names.includes(chosen)) {
  console.error(`There is no benchmark "${chosen}". There are: ${names.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of chosen ? [chosen] : names) {
  console.log(`\n## ${name}\n`);
  const { status } = spawnSync(process.execPath, [`${folder}${name}.bench.js`, ...args], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
