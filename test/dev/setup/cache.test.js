import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { fingerprint, makeOnce } from "../../../dist/dev/setup/cache.js";
import { run } from "../../../dist/dev/setup/step.js";

const ON_LINUX = { skip: process.platform !== "linux" && "ROS is set up on Linux only" };

t.test("runs at the same time fill a folder once, and all wait for it", ON_LINUX, async (t) => {
  const folder = join(t.testdir(), "product");
  let fills = 0;
  const fill = () => sleep(100).then(() => fills++);
  t.strictSame(await Promise.all([1, 2, 3].map(() => makeOnce(folder, fill).then(() => fills))), [1, 1, 1]);
});

t.test("a killed run leaves neither a lock nor its half-made product", ON_LINUX, async (t) => {
  const folder = join(t.testdir(), "product");
  const script = `
    const { makeOnce } = await import(process.argv[1]);
    await makeOnce(process.argv[2], () => new Promise(() => {
      fs.writeFileSync(process.argv[2] + "/half", "");
      setInterval(console.log, 10);
    }));`;
  const module = import.meta.resolve("../../../dist/dev/setup/cache.js");
  const child = spawn(process.execPath, [
    "--input-type=module",
    "-e",
    `import fs from "node:fs";${script}`,
    module,
    folder,
  ]);
  await once(child.stdout, "data");
  child.kill("SIGKILL");
  await makeOnce(folder, async () => writeFileSync(join(folder, "whole"), ""));
  t.strictSame(readdirSync(folder).sort(), [".complete", "whole"]);
});

t.test("a failed step shows its output and is tried again", ON_LINUX, async (t) => {
  const folder = join(t.testdir(), "product");
  const fail = () => run(["sh", "-c", "echo no space left >&2; exit 3"]);
  for (let i = 0; i < 2; i++) await t.rejects(makeOnce(folder, fail), /ended with 3:\nno space left/);
});

t.test("a fingerprint follows names and contents, not the place", async (t) => {
  const root = t.testdir({ a: { x: "1" }, same: { x: "1" }, edited: { x: "2" }, renamed: { y: "1" } });
  const [a, same, ...others] = ["a", "same", "edited", "renamed"].map((name) => fingerprint([join(root, name)]));
  t.equal(a, same);
  t.equal(new Set([a, ...others, fingerprint([join(root, "a")], "fact")]).size, 4);
});
