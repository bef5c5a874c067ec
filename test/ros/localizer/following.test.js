import { join } from "node:path";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { compose, poseFromMatrix, separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { poseFromMessage, secondsFromTime } from "../../../dist/ros/messages/geometry.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { goicp } from "../../cli/goicp.js";
import { recordBag } from "../../io/formats/bag/record-bag.js";
import { isSameStamp, recordDrive, startPlayer } from "../harness/drive.js";
import { errorOf } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

const WITH_COVARIANCE = "geometry_msgs/msg/PoseWithCovarianceStamped";
const SCANS_IN_LEG = 80;

const world = sim.generateBuilding(1);
const legs = [0, 4].map((room) => {
  const random = seededRandom(1);
  const stances = sim.wander(world, sim.freeStance(world, random, [world.rooms[room]]), random, {
    stepM: 0.15,
    stepDeg: 12,
  });
  return Array.from({ length: SCANS_IN_LEG }, () => stances.next().value);
});
const steps = recordDrive(world, legs);

const orderOf = (rows) => rows.map(({ state }) => state).filter((state, i, all) => state !== all[i - 1]);
const worstM = (errors) => Math.max(...errors.map(({ metres }) => metres));

t.test("a bag with drifting wheels and a kidnapping", NEEDS_ROS, async (t) => {
  const folder = t.testdir({
    "map.pcd": Buffer.from(encodePcd(sim.mapSlice(world, 0.3, 0.05))),
    "drive.mcap": await recordBag(steps.flatMap(({ messages }) => messages)),
  });
  const followed = (await goicp(folder, "follow", "map.pcd", "drive.mcap", "--json")).json();
  t.equal(followed.length, steps.length);
  t.equal(orderOf(followed).filter((state) => state === "tracking").length, 2, "the command finds both legs");

  async function playThrough(t, mode) {
    const network = await rosNetwork(t);
    const given = { map: join(folder, "map.pcd"), mode, base_frame_id: "base_link", use_sim_time: true };
    const node = network.run("localizer", given);
    const peer = startPeer(network);
    const { play } = await startPlayer(peer);
    const heard = {
      seeds: await peer.subscribe(WITH_COVARIANCE, "/initialpose"),
      poses: await peer.subscribe("geometry_msgs/msg/PoseStamped", "/goicp_localizer/pose"),
      withCovariance: await peer.subscribe(WITH_COVARIANCE, "/goicp_localizer/pose_with_covariance"),
      certificates: await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate"),
      tf: await peer.subscribe("tf2_msgs/msg/TFMessage", "/tf"),
    };
    await node.logged(/The map is ready/);
    const rows = [];
    for (const step of steps) rows.push({ ...step, ...(await play(step)) });

    t.strictSame(orderOf(rows), orderOf(followed), "the states come in the command's order");
    const tracked = rows.filter(({ state }) => state === "tracking");
    t.ok(worstM(tracked.map(({ pose, truth }) => errorOf(pose.pose, truth))) < 0.1, "no tracked pose is wrong");
    const apart = rows.flatMap(({ state, pose }, i) =>
      state === "tracking" && followed[i].state === state
        ? [errorOf(pose.pose, poseFromMatrix(followed[i].map_from_base))]
        : [],
    );
    t.ok(apart.length > 0 && worstM(apart) < 0.03, "the poses are the command's", { worstM: worstM(apart) });
    t.comment(`${orderOf(rows).join(" ")}; ${apart.length} scans within ${worstM(apart).toFixed(4)} m`);
    t.ok(tracked.every((row) => row.has_pose && row.on_map_fraction > 0.5 && row.pose.covariance[0] > 0));
    t.match(rows[0], { has_pose: false, child_frame_id: "base_link", header: { frame_id: "map" } });
    t.ok(heard.certificates.messages.length >= 2, "each search is published");
    const sent = () => heard.tf.messages.flatMap((tf) => tf.transforms).filter((tf) => tf.header.frame_id === "map");
    return { ...heard, rows, tracked, sent };
  }

  await t.test("in recover mode, only tracked poses are seeded", async (t) => {
    const { seeds, tracked, sent } = await playThrough(t, "recover");
    const sources = seeds.messages.map(({ header }) => tracked.find(({ stamp }) => isSameStamp(stamp, header.stamp)));
    t.ok(sources.length > 1 && sources.every(Boolean));
    t.ok(worstM(seeds.messages.map(({ pose }, i) => errorOf(pose.pose, sources[i].truth))) < 0.1);
    t.strictSame(sent(), []);
  });

  await t.test("in track mode, only tracked poses are sent, and move map to odom", async (t) => {
    const { seeds, poses, withCovariance, rows, tracked, sent } = await playThrough(t, "track");
    t.strictSame(seeds.messages, []);
    for (const { first } of [poses, withCovariance])
      await first(({ header }) => isSameStamp(header.stamp, tracked.at(-1).stamp));
    t.strictSame(
      poses.messages,
      tracked.map(({ header, pose }) => ({ header, pose: pose.pose })),
    );
    t.strictSame(
      withCovariance.messages,
      tracked.map(({ header, pose }) => ({ header, pose })),
    );

    // Dated a second after the clock. It may have left just before that scan was followed.
    const links = sent().map(({ header, child_frame_id, transform }) => ({
      at: rows.findIndex(({ stamp }) => Math.abs(secondsFromTime(header.stamp) - 1 - secondsFromTime(stamp)) < 1e-3),
      child_frame_id,
      mapFromOdom: poseFromMessage({ position: transform.translation, orientation: transform.rotation }),
    }));
    t.ok(links.every(({ at, child_frame_id }) => at >= rows.indexOf(tracked[0]) - 1 && child_frame_id === "odom"));
    const within = (isWanted) => links.filter(({ at }) => rows.slice(at - 1, at + 2).every(isWanted));
    const errors = within(({ state }) => state === "tracking").map(({ at, mapFromOdom }) =>
      separation(compose(mapFromOdom, rows[at].odomFromBase), rows[at].truth),
    );
    t.ok(errors.length > 0 && worstM(errors) < 0.1, "it puts the robot where it is");
    const whileLost = within(({ state }) => state !== "tracking").map(({ mapFromOdom }) => JSON.stringify(mapFromOdom));
    t.ok(whileLost.length > 1 && new Set(whileLost).size === 1, "after the kidnapping it is still sent, unmoved");
  });
});
