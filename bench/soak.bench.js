// The installed node under 4.9 MB clouds at 10 Hz from rclpy over DDS: its memory, and how soon it answers a service.
//   node bench/soak.bench.js [MINUTES] [MODE]
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { encodePcd } from "../dist/io/formats/write-pcd.js";
import { seededRandom } from "../dist/core/geometry/random.js";
import { rotate, transpose } from "../dist/core/geometry/rotation.js";
import { quantile } from "../dist/core/geometry/statistics.js";
import * as sim from "../dist/dev/simulation/index.js";
import { rosNetwork, until } from "../test/ros/harness/network.js";
import { figure, median, printTable } from "./support/table.js";

const [minutes, mode] = [Number(process.argv[2] ?? 20), process.argv[3] ?? "every_scan"];
if (!(minutes > 0)) throw new Error(`The minutes must be a number above 0, not ${process.argv[2]}.`);
const PERIODS = 10;

const folder = mkdtempSync(join(tmpdir(), "goicp-soak-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const [room, random, mount] = [sim.furnishedRoom(1), seededRandom(1), sim.cameraMount([0, 0, 1.1], 15)];
writeFileSync(join(folder, "map.pcd"), encodePcd(sim.mapCloud(room, 0.03)));
const frames = [0, 1, 2].map((i) => {
  const mapFromCamera = sim.poseAt(sim.freeStance(room, random), mount);
  const { points } = sim.depthFrame(room, mapFromCamera, random, { width: 640, height: 480 });
  const pixels = new Float32Array((4 * points.length) / 3);
  points.forEach((value, at) => (pixels[at + Math.floor(at / 3)] = value));
  writeFileSync(join(folder, `${i}.frame`), pixels);
  return join(folder, `${i}.frame`);
});

const network = await rosNetwork({ teardown: (end) => process.on("exit", end) });
const up = rotate(transpose(mount.rotation), [0, 0, 1]).join(",");
const node = network.run("localizer", { map: join(folder, "map.pcd"), mode, up });
await node.logged(/The map is ready/);
const script = fileURLToPath(new URL("support/soak-peer.py", import.meta.url));
// Two processes, as on a robot, so that calls do not share the camera's transport with its clouds.
const [camera, caller] = [frames, []].map((files) => network.start(["python3", script, ...files]));
const events = [];
for (const { child } of [camera, caller]) {
  createInterface(child.stdout).on("line", (line) => events.push(JSON.parse(line)));
}
await until(
  () => events.some(({ kind }) => kind === "certificate"),
  () => `a first certificate:\n${camera.log}${caller.log}${node.log}`,
);
events.length = 0;

const residentMb = () => readFileSync(`/proc/${node.child.pid}/status`, "utf8").match(/VmRSS:\s*(\d+)/)[1] / 1024;
const periodS = (60 * minutes) / PERIODS;
const rows = [];
for (let period = 1; period <= PERIODS; period++) {
  const memoryMb = [];
  for (const endMs = performance.now() + 1000 * periodS; performance.now() < endMs; await sleep(200)) {
    const ended = [node, camera, caller].find(({ child }) => child.exitCode !== null || child.signalCode);
    if (ended) throw new Error(`A process ended:\n${ended.log}`);
    memoryMb.push(residentMb());
  }
  const happened = events.splice(0);
  const ofKind = (wanted) => happened.filter(({ kind }) => kind === wanted);
  const callsMs = Float64Array.from(ofKind("call"), ({ ms }) => ms);
  rows.push({
    Minute: figure((period * periodS) / 60, 3),
    "Clouds/s": figure(ofKind("sent").length / periodS),
    "Certificates/s": figure(ofKind("certificate").length / periodS),
    "Median MB": Math.round(median(memoryMb)),
    "Peak MB": Math.round(Math.max(...memoryMb)),
    Calls: callsMs.length,
    "Median ms": callsMs.length > 0 ? figure(quantile(callsMs, 0.5)) : "none",
    "Slowest ms": callsMs.length > 0 ? Math.round(quantile(callsMs, 1)) : "none",
  });
}
printTable(rows);

const signalledMs = performance.now();
node.child.kill("SIGTERM");
console.log(`SIGTERM: exit ${await node.exited} after ${Math.round(performance.now() - signalledMs)} ms.`);
process.exit(0);
