import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { loadRememberedPose, saveRememberedPose } from "../../../dist/io/stored/remembered-pose.js";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { messageFromPose } from "../../../dist/ros/messages/geometry.js";
import { STATES } from "../../../dist/ros/messages/status.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { laser } from "../../io/formats/bag/record-bag.js";
import { recordDrive, startPlayer } from "../harness/drive.js";
import { errorOf, header, isNear, parameterClient, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

const WITH_COVARIANCE = "geometry_msgs/msg/PoseWithCovarianceStamped";
const world = sim.generateBuilding(1);
const [here, there] = [0, 4].map((room) => sim.freeStance(world, seededRandom(1), [world.rooms[room]]));

function driveFrom(stance, options) {
  const stances = sim.wander(world, stance, seededRandom(1), { stepM: 0.15, stepDeg: 12 });
  return recordDrive(world, [[stance, stance, ...Array.from({ length: 200 }, () => stances.next().value)]], options);
}

t.test("the robot's only localizer, from one start to the next", NEEDS_ROS, async (t) => {
  const folder = t.testdir({ "map.pcd": Buffer.from(encodePcd(sim.mapSlice(world, 0.3, 0.05))), "notes.txt": "mine" });
  const network = await rosNetwork(t);
  const file = join(network.env.ROS_HOME, "goicp_localizer/goicp_localizer.pose.json");

  async function start(t, parameters) {
    const given = { map: join(folder, "map.pcd"), mode: "track", base_frame_id: "base_link", use_sim_time: true };
    const node = network.run("localizer", { ...given, ...parameters });
    const peer = startPeer(network);
    const stop = () => (node.child.kill("SIGTERM"), node.exited);
    t.teardown(() => Promise.all([stop(), peer.stop()]));
    const player = await startPlayer(peer);
    await node.logged(/The map is ready/);
    /** Takes steps off the drive. Gives the first that is tracked. */
    async function playUntilTracking(steps) {
      for (;;) {
        const row = { ...steps[0], ...(await player.play(steps.shift())) };
        if (row.state === "tracking") return row;
      }
    }
    return { node, peer, stop, playUntilTracking, ...player };
  }

  let last;
  await t.test("without odometry it sends map to base, and saves its pose", async (t) => {
    const { node, peer, stop, play, playUntilTracking, statuses } = await start(t);
    const tf = await peer.subscribe("tf2_msgs/msg/TFMessage", "/tf");
    const seeds = await peer.subscribe(WITH_COVARIANCE, "/initialpose");
    const diagnosed = await watchDiagnostics(peer);
    const steps = driveFrom(here, { hasOdometry: false });
    const found = await playUntilTracking(steps);
    const [link] = (await tf.first()).transforms;
    t.match(link, { header: { stamp: found.stamp, frame_id: "map" }, child_frame_id: "base_link" });
    isNear(t, { position: link.transform.translation, orientation: link.transform.rotation }, found.truth);
    await until(() => existsSync(file));

    const rear = laser("/scan", 0, sim.laserSweep(world, sim.poseAt(there), seededRandom(1)));
    rear.fields.header = { ...steps[0].messages[0].fields.header, frame_id: "rear" };
    t.equal((await play({ ...steps[0], messages: [rear, ...steps.shift().messages] })).state, "tracking");
    t.equal((await diagnosed("sensor", /Following "laser" on \/scan, and ignoring "rear" on \/scan/)).level, 1);

    let answer;
    void peer.call("std_srvs/srv/Trigger", "/goicp_localizer/relocalize").then((given) => (answer = given));
    while (!answer) await play((last = steps.shift()));
    t.match(answer.message, /^(unique|ambiguous): /);
    t.strictSame(seeds.messages, [], "not even ~/relocalize seeds");

    // The scans stop, and the simulated clock with them.
    statuses.messages.length = 0;
    await until(() => statuses.messages.filter(({ reason }) => /No new usable scan/.test(reason)).length > 1);
    t.match(statuses.messages.at(-1), { state: STATES.indexOf("confirming"), has_pose: true, on_map_fraction: "NaN" });
    t.equal((await play((last = steps.shift()))).state, "tracking");

    t.equal(await stop(), 0, node.log.split("\n").at(-2));
    t.ok(separation((await loadRememberedPose(file)).mapFromBase, last.truth).metres < 0.05, "the last pose is saved");
  });

  await t.test("the remembered pose is held from the first scan, but not believed", async (t) => {
    const { play } = await start(t);
    const [[xM, yM], [cos, , , sin]] = [last.truth.translation, last.truth.rotation];
    const first = await play(driveFrom({ xM, yM, yawRad: Math.atan2(sin, cos) })[0]);
    t.match(first, { state: "confirming", has_pose: true });
    isNear(t, first.pose.pose, last.truth);
  });

  await t.test("a robot that was moved while it was off is found where it is", async (t) => {
    const { node, play, playUntilTracking } = await start(t);
    const steps = driveFrom(there);
    const found = await playUntilTracking(steps);
    t.match(node.log, /The pose remembered in .* is the first candidate/);
    t.ok(separation(found.truth, last.truth).metres > 2);
    isNear(t, found.pose.pose, found.truth);

    for (const { stamp, truth, messages } of steps.slice(0, 4)) {
      const status = await play({ stamp, messages: messages.filter(({ topic }) => topic !== "/tf") });
      t.equal(status.state, "tracking", "and followed on when its odometry stops");
      isNear(t, status.pose.pose, truth);
    }
    await node.logged(/TF has no "odom" at the scans' stamps, so no transform from the map is sent or corrected/);
  });

  await t.test("another map's pose is passed over, and RViz's estimate is a candidate", async (t) => {
    await saveRememberedPose(file, { ...(await loadRememberedPose(file)), mapHash: "0".repeat(64) });
    const { node, peer, play, statuses } = await start(t);
    const estimate = await peer.advertise(WITH_COVARIANCE, "/initialpose");
    const rough = sim.poseAt({ xM: here.xM + 0.2, yM: here.yM - 0.1, yawRad: here.yawRad + 0.1 });
    await estimate({ header: header(0, "map"), pose: { pose: messageFromPose(rough) } });
    await node.logged(/estimate is held as a candidate/);
    const [step] = driveFrom(here);
    const first = await play(step);
    t.match(first, { state: "confirming", places: 1 });
    t.ok(errorOf(first.pose.pose, step.truth).metres < 0.05, "it is refitted to the scan");
    await node.logged(/WARN.*The remembered pose is passed over\. .*: it is for another map/);

    await parameterClient(peer).set({ mode: "on_request" });
    t.match(await statuses.first(({ reason }) => /a call of ~\/relocalize/.test(reason)), {
      state: 0,
      has_pose: false,
    });
  });

  await t.test("a file that is not ours stays as it is", async (t) => {
    const notes = join(folder, "notes.txt");
    const { node, stop, playUntilTracking } = await start(t, { pose_file: notes });
    await playUntilTracking(driveFrom(here));
    await node.logged(/The pose is not saved\. .*notes\.txt: it is not a pose file/);
    t.equal(await stop(), 0);
    t.equal(readFileSync(notes, "utf8"), "mine");
  });

  await t.test("pose_file none reads and writes nothing", async (t) => {
    writeFileSync(file, "");
    const { node, stop, playUntilTracking } = await start(t, { pose_file: "none" });
    await playUntilTracking(driveFrom(here));
    await stop();
    t.strictSame([readFileSync(file, "utf8"), existsSync("none")], ["", false]);
    t.notMatch(node.log, /remembered/);
  });
});
