import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import t from "tap";
import { NEEDS_ROS, rosNetwork, until } from "../ros/harness/network.js";

const DEMO = fileURLToPath(new URL("../../dist/demo/main.js", import.meta.url));
const HOME = t.testdir();

function watch(child) {
  const demo = { child, text: "", exited: once(child, "close").then(([code, signal]) => signal ?? code) };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (demo.text += chunk));
  return demo;
}

function startWithoutRos(t, ...args) {
  const child = spawn(process.execPath, [DEMO, "--without-ros", ...args], { cwd: HOME });
  t.teardown(() => child.kill());
  return watch(child);
}

async function startWithRos(t) {
  const network = await rosNetwork(t);
  const folder = t.testdir();
  const demo = watch(
    network.start([process.execPath, DEMO, "--report", join(HOME, "ros.html")], { TMPDIR: folder }).child,
  );
  const { pid } = demo.child;
  const nodePid = await until(() => Number(readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8")));
  function checkNothingIsLeft() {
    t.notOk(existsSync(`/proc/${nodePid}`), "the node has ended");
    t.strictSame(readdirSync(folder), [], "its files are gone");
  }
  return { demo, nodePid, checkNothingIsLeft };
}

async function checkStory(t, demo, reportName) {
  t.equal(await demo.exited, 0, demo.text);
  t.match(demo.text, /wakes up.*: unique in.*Kidnapped.*: unique in.*found again/s);
  const finds = [...demo.text.matchAll(/unique in [\d.]+ s, true error ([\d.]+) m and ([\d.]+)°/g)];
  t.equal(finds.length, 2);
  for (const [line, metres, degrees] of finds) t.ok(Number(metres) < 0.1 && Number(degrees) < 2, line);

  const report = join(HOME, reportName);
  t.ok(demo.text.endsWith(`report: ${pathToFileURL(report).href}\n`), "it ends by naming its report");
  const { rows } = JSON.parse(/<script id="data".*?>(.*?)<\/script>/s.exec(readFileSync(report, "utf8"))[1]);
  t.equal(rows.length, demo.text.match(/View \d+:/g).length);
  t.match(rows.at(-1), { name: /^Kidnapped/, outcome: "unique" });
  const { placements, history, proof } = rows.at(-1).detail;
  const residuals = Buffer.from(placements[0].residuals, "base64").sort();
  t.ok(residuals[residuals.length >> 1] < 64, "the scan lies on the map");
  t.ok(history.length > 1);
  t.notMatch(JSON.stringify(proof), /undefined|NaN/);
}

t.test("through the library, the robot is found, kidnapped and found again", async (t) => {
  const demo = startWithoutRos(t, "--seed", "2");
  await checkStory(t, demo, "demo-report.html");
  t.match(demo.text, /^Building 2 .*without ROS/s);
});

t.test("through the installed node, the robot is found, kidnapped and found again", NEEDS_ROS, async (t) => {
  const { demo, checkNothingIsLeft } = await startWithRos(t);
  await checkStory(t, demo, "ros.html");
  checkNothingIsLeft();
});

t.test("an interrupt ends the story through the library", async (t) => {
  const demo = startWithoutRos(t);
  await until(() => demo.text.includes("Opening the map"));
  demo.child.kill("SIGINT");
  t.equal(await demo.exited, 130);
  t.notMatch(demo.text, /found again/);
});

t.test("an interrupt ends the node too", NEEDS_ROS, async (t) => {
  const { demo, checkNothingIsLeft } = await startWithRos(t);
  demo.child.kill("SIGINT");
  t.equal(await demo.exited, 130);
  checkNothingIsLeft();
});

t.test("a node that dies fails the demo", NEEDS_ROS, async (t) => {
  const { demo, nodePid, checkNothingIsLeft } = await startWithRos(t);
  process.kill(nodePid, "SIGKILL");
  t.equal(await demo.exited, 1);
  t.match(demo.text, /The node ended/);
  checkNothingIsLeft();
});

t.test("bad usage is named", async (t) => {
  const run = (...args) => spawnSync(process.execPath, [DEMO, ...args], { encoding: "utf8", env: {} });
  t.match(run("--seed", "x"), { status: 2, stderr: /--seed takes .* not "x"/ });
  t.match(run("--without-ross"), { status: 2, stderr: /--without-ross.*Usage/s });
  t.match(run(), { status: 2, stderr: /not built and sourced.*--without-ros/ });
});
