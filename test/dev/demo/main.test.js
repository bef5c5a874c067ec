import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import t from "tap";
import { NEEDS_ROS, rosNetwork, until } from "../../ros/harness/network.js";

const DEMO = fileURLToPath(new URL("../../../dist/dev/demo/main.js", import.meta.url));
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
  t.match(demo.text, /wakes up.* searching .* tracking .*Kidnapped.* tracking .*lacks.* off_map .*back.* tracking /s);
  const [, cost, rivalCost] = /costs ([\d.]+) m², and every pose .* at least ([\d.]+) m²/.exec(demo.text).map(Number);
  t.ok(cost > 0 && rivalCost > cost, "it quotes a proof");
  const [, tracked, scans, medianM] = /(\d+) of (\d+) scans were tracked, 0 of .* median error is ([\d.]+) m/
    .exec(demo.text)
    .map(Number);
  t.ok(medianM < 0.1);

  const report = join(HOME, reportName);
  t.ok(demo.text.endsWith(`report: ${pathToFileURL(report).href}\n`), "it ends by naming its report");
  const { tally, moments } = JSON.parse(/<script id="data".*?>(.*?)<\/script>/s.exec(readFileSync(report, "utf8"))[1]);
  t.equal(new Map(tally).get("tracking"), tracked);
  t.equal(
    tally.reduce((sum, [, count]) => sum + count, 0),
    scans,
  );
  t.ok(
    moments.some(({ state, points }) => state === "off_map" && points),
    "it shows the scans off the map",
  );
  t.notMatch(JSON.stringify(moments.map(({ facts }) => facts)), /undefined|NaN/);
}

t.test("through the library, the whole story is told", async (t) => {
  const demo = startWithoutRos(t, "--seed", "2");
  await checkStory(t, demo, "demo-report.html");
  t.match(demo.text, /^Building 2 .*without ROS/s);
});

t.test("through the installed node, the whole story is told", NEEDS_ROS, async (t) => {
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
