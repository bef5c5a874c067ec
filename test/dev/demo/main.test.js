import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import t from "tap";
import { NEEDS_ROS, rosNetwork, until } from "../../ros/harness/network.js";

const DEMO = fileURLToPath(new URL("../../../dist/dev/demo/main.js", import.meta.url));
const START = [fileURLToPath(new URL("../../../dist/dev/setup/main.js", import.meta.url)), "start"];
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

const childrenOf = (pid) => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g)?.map(Number) ?? [];
const dataOf = (report) => JSON.parse(/<script id="data".*?>(.*?)<\/script>/s.exec(readFileSync(report, "utf8"))[1]);

/** An orphan that has ended stays listed until something reaps it. */
function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

async function startWithRos(t, program = [DEMO]) {
  const network = await rosNetwork(t);
  const folder = t.testdir();
  const command = [process.execPath, ...program, "--report", join(HOME, "ros.html")];
  const demo = watch(network.start(command, { TMPDIR: folder }).child);
  await until(() => demo.text.includes("Starting the ROS 2 node"));
  const [demoPid] = program === START ? childrenOf(demo.child.pid) : [demo.child.pid];
  const nodePid = await until(() => childrenOf(demoPid)[0]);
  function checkNothingIsLeft() {
    t.notOk(existsSync(`/proc/${nodePid}`), "the node has ended");
    t.strictSame(readdirSync(folder), [], "its files are gone");
  }
  return { demo, nodePid, checkNothingIsLeft };
}

const COLD = { skip: (process.platform !== "linux" || process.arch !== "x64") && "there is no private ROS here" };

/** `npm start` with an empty cache, and a Python whose first step lasts, with a child, until it is told to fail. */
async function startCold(t, ...args) {
  const python = `#!/bin/bash
    [ "$1" = --version ] && exit
    env --default-signal=INT sleep 600 >/dev/null 2>&1 &
    echo $PPID $$ $! > "$0.new" && mv "$0.new" "$0.pids"
    until [ -e "$0.fail" ]; do sleep 0.1; done
    echo no wheels today && exit 1`;
  const tools = { python3: python, ...Object.fromEntries(["cmake", "make", "c++"].map((name) => [name, "#!/bin/sh"])) };
  const folder = t.testdir(tools);
  for (const name of Object.keys(tools)) chmodSync(join(folder, name), 0o755);
  const PATH = [folder, process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, AMENT_PREFIX_PATH: "", XDG_CACHE_HOME: folder };
  const demo = watch(spawn(process.execPath, [...START, ...args], { cwd: HOME, env }));
  t.teardown(() => demo.child.kill());
  await until(() => existsSync(join(folder, "python3.pids")) && demo.text.includes("Meanwhile"));
  const pids = [...readFileSync(join(folder, "python3.pids"), "utf8").match(/\d+/g), ...childrenOf(demo.child.pid)];
  return {
    demo,
    fail: () => writeFileSync(join(folder, "python3.fail"), ""),
    checkNothingIsLeft: () =>
      t.resolves(
        until(() => !pids.some(isRunning)),
        "every process has ended",
      ),
  };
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
  const { tally, moments } = dataOf(report);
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

t.test("on a cold machine the robot is found first, and if the set-up fails, the library goes on", COLD, async (t) => {
  const { demo, fail, checkNothingIsLeft } = await startCold(t, "--seed", "2");
  await until(() => demo.text.includes("Installing a private ROS"));
  const [first] = /^Building 2 .*without ROS.* tracking .*The proof.*Found in a crowd\..*report: \S+$/ms.exec(
    demo.text,
  );
  t.notMatch(first, /\[set-up\]|Kidnapped/, "the set-up is silent meanwhile");
  t.ok(new Map(dataOf(join(HOME, "demo-report.html")).tally).get("tracking") > 0, "the report is there");

  demo.text = "";
  fail();
  await checkStory(t, demo, "demo-report.html");
  t.match(demo.text, /no wheels today.*so the demo runs without it.*^Building 2 .*without ROS/ms);
  await checkNothingIsLeft();
});

for (const [moment, text, signal, status] of [
  ["before the robot is found", "Meanwhile", "SIGINT", 130],
  ["while it waits for the set-up", "Installing a private ROS", "SIGTERM", 143],
  ["while it waits for the set-up", "Installing a private ROS", "SIGKILL", "SIGKILL"],
]) {
  t.test(`${signal} ${moment} ends the set-up too`, COLD, async (t) => {
    const { demo, checkNothingIsLeft } = await startCold(t, "--report", "cut.html");
    await until(() => demo.text.includes(text));
    demo.child.kill(signal);
    t.equal(await demo.exited, status);
    t.notMatch(demo.text, /Kidnapped|could not be set up/);
    await checkNothingIsLeft();
  });
}

t.test("on a warm machine the whole story is told once, through the installed node", NEEDS_ROS, async (t) => {
  const { demo, checkNothingIsLeft } = await startWithRos(t, START);
  await checkStory(t, demo, "ros.html");
  t.equal(demo.text.match(/wakes up/g).length, 1);
  t.notMatch(demo.text, "without ROS");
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
  const start = spawnSync(process.execPath, [...START, "--seed", "x"], { encoding: "utf8", env: {} });
  t.match(start, { status: 2, stderr: /^--seed takes/ }, "before anything is set up");
  t.match(run(), { status: 2, stderr: /not built and sourced.*--without-ros/ });
});
