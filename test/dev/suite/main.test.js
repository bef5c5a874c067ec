import { spawnSync } from "node:child_process";
import { join } from "node:path";
import t from "tap";
import { CHECKOUT } from "../../../dist/dev/setup/cache.js";

const withTap = (body) => `import t from "${import.meta.resolve("tap")}";\n${body}`;
const cwd = t.testdir({
  "good.mjs": withTap('t.pass("fine"); t.test("later", { skip: true }, async () => {});'),
  "bad.mjs": withTap('t.test("sums", async (t) => t.equal(1 + 1, 3, "the sum is odd"));'),
  "early.mjs": withTap('t.pass("fine"); process.reallyExit(0);'),
  "empty.mjs": "",
  "stuck.mjs": withTap('t.test("waits", () => new Promise(() => setInterval(() => {}, 1000)));'),
});
const run = (files, env) =>
  spawnSync(process.execPath, [join(CHECKOUT, "dist/dev/suite/main.js"), ...files], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });

t.test("a file that passes takes one line, and its skipped tests are counted", async (t) => {
  t.match(run(["good.mjs"]), {
    status: 0,
    stdout: /\nok 1 - good.mjs # time=\d+ms\n# 1 of 1 files .* Skipped tests: 1\.\n$/,
  });
});

t.test("a file that fails, ends early or tests nothing fails the run", async (t) => {
  const { status, stdout } = run(["bad.mjs", "early.mjs", "empty.mjs", "good.mjs"]);
  t.equal(status, 1);
  t.match(stdout, "the sum is odd");
  t.strictSame(stdout.match(/(?<=# FAILED: ).*/g).sort(), ["bad.mjs", "early.mjs", "empty.mjs"]);
});

t.test("so do a file that is stuck, and no file at all", async (t) => {
  t.match(run(["stuck.mjs"], { TAP_TIMEOUT: "1" }), { status: 1, stdout: /timeout!.*# FAILED: stuck.mjs/s });
  t.equal(run([]).status, 1);
});
