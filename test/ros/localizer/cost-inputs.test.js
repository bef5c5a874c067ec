import t from "tap";
import { compose, IDENTITY, invert, transformPoint } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotationFromAxisAngle } from "../../../dist/core/geometry/rotation.js";
import { belongsTo } from "../../../dist/ros/messages/cost-inputs.js";
import { messageFromPose, poseFromMessage } from "../../../dist/ros/messages/geometry.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { CLOUD, cloudAt, header, isNear, parameterClient, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork, until } from "../harness/network.js";
import { mapFromGrid, recompute, rowsOf } from "../harness/outsider.js";
import { startPeer } from "../harness/peer.js";
import { BASE_FROM_LASER, startRobot } from "../harness/robot.js";

const COST_INPUTS = "goicp_localizer/msg/CostInputs";
const LATCHED = { latched: true };

function planOf(world) {
  const { width, height, resolutionM, mapFromGrid, cells } = sim.floorPlan(world, 0.3);
  const info = { resolution: resolutionM, width, height, origin: messageFromPose(mapFromGrid) };
  return { header: header(0, "map"), info, data: [...cells] };
}

const isSame = (t, found, wanted, name) =>
  t.ok(Math.abs(found - wanted) <= 1e-9 * wanted + 1e-15, name, { found, wanted });

function checkNumbers(t, map, certificate, inputs) {
  const { upper_bound, margin, cutoff_m, sample_size, bar } = certificate;
  const { cost, intrusion, frontFraction } = recompute(
    map,
    certificate,
    inputs,
    poseFromMessage(certificate.scan_pose),
  );
  isSame(t, cost, upper_bound, "the cost");
  isSame(t, intrusion, inputs.intrusion, "the intrusion");
  t.equal(frontFraction, inputs.front_fraction, "the share on the fronts of walls");
  const isOnMap =
    certificate.inlier_fraction >= inputs.min_inlier_fraction && frontFraction >= inputs.min_front_fraction;
  t.equal(inputs.fits, isOnMap && upper_bound <= inputs.max_cost_share * cutoff_m ** 2, "the fit");
  const leastRise = Math.max(inputs.lead, (3 / sample_size) ** 2) * cutoff_m ** 2;
  isSame(t, upper_bound + Math.max(margin * upper_bound, leastRise), bar, "the bar");
}

async function start(t, world, parameters) {
  const network = await rosNetwork(t);
  const given = { base_frame_id: "base_link", use_sim_time: true, timeout_s: 60, threads: 1, ...parameters };
  const node = network.run("localizer", given);
  const peer = startPeer(network);
  const publishMap = await peer.advertise("nav_msgs/msg/OccupancyGrid", "/map", LATCHED);
  const certificates = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate", LATCHED);
  return { node, peer, publishMap, certificates, robot: await startRobot(peer, world) };
}

t.test("a laser on a base, in a floor plan with filled walls", NEEDS_ROS, async (t) => {
  const world = sim.furnishedRoom(1);
  const random = seededRandom(2);
  const mapFromBase = sim.poseAt(sim.freeStance(world, random));
  const mapFromLaser = compose(mapFromBase, BASE_FROM_LASER);
  const { points } = sim.laserSweep(world, mapFromLaser, random);
  // A pillar that has gone since the plan was drawn, so that the voids cost something at the true pose.
  const farthest = rowsOf(points).reduce((a, b) => (Math.hypot(...b) > Math.hypot(...a) ? b : a));
  const [x, y] = transformPoint(
    mapFromLaser,
    farthest.map((metres) => metres / 2),
  );
  const plan = planOf(sim.withSolids(world, [sim.box([x, y, 0], [0.3, 0.3, 1])]));
  const map = mapFromGrid(plan);
  const { node, peer, publishMap, certificates, robot } = await start(t, world, { mode: "on_request" });
  const status = await watchDiagnostics(peer);
  const loadCount = () => node.log.match(/The map is ready/g)?.length;
  await publishMap(plan);
  await until(loadCount);

  let answers;
  async function locate(request) {
    const scan = cloudAt(7, points);
    const { certificate } = await peer.call("goicp_localizer/srv/Locate", "/goicp_localizer/locate", {
      scan,
      ...request,
    });
    // Only after the first call, as a client may.
    answers ??= await peer.subscribe(COST_INPUTS, "/goicp_localizer/locate/cost_inputs", LATCHED);
    return [certificate, await answers.first((inputs) => belongsTo(inputs, certificate))];
  }

  let own;
  await t.test("is found, and an outsider computes the certificate's numbers", async (t) => {
    robot.mapFromBase = mapFromBase;
    let answer;
    peer.call("std_srvs/srv/Trigger", "/goicp_localizer/relocalize").then((got) => (answer = got), t.threw);
    await until(async () => answer ?? void (await robot.tick()));
    t.match(answer, { success: true, message: /^unique/ });
    const certificate = await certificates.first();
    own = await peer.subscribe(COST_INPUTS, "/goicp_localizer/cost_inputs", LATCHED);
    const inputs = await own.first();
    t.hasStrict(certificate, { objective: "rays", child_frame_id: "base_link" });
    isNear(t, certificate.pose, mapFromBase);
    const { header, seconds_total } = certificate;
    t.hasStrict(inputs, { header, seconds_total, scan_frame_id: "laser", cells_hash: map.cellsHash, fits: true });
    t.ok(map.filled.length > 0 && inputs.intrusion > 0 && inputs.lead > 0, "filled cells, voids and the lead count");
    checkNumbers(t, map, certificate, inputs);
  });

  await t.test("gives each answer of ~/locate its own inputs, though their stamps are the same", async (t) => {
    const right = await locate({});
    const [inWall] = map.filled;
    const wrong = await locate({ region: [inWall[0], inWall[1], inWall[0] + 0.1, inWall[1] + 0.1], yaw_deg: [40, 50] });
    t.strictSame([right[1].fits, wrong[1].fits], [true, false]);
    t.ok(wrong[1].front_fraction < wrong[0].inlier_fraction, "returns on the backs of walls are left out");
    for (const pair of [right, wrong]) checkNumbers(t, map, ...pair);
    t.equal(own.messages.length, 1, "the node's own topic has none of them");
  });

  await t.test("has no voids and no limit on them under truncated", async (t) => {
    await parameterClient(peer).set({ objective: "truncated" });
    const [, inputs] = await locate({ timeout_s: 0.1 });
    t.hasStrict(inputs, { intrusion: 0, min_inlier_fraction: 0.8, max_cost_share: "Infinity" });
    t.strictSame(inputs.void_centres, []);
    await parameterClient(peer).set({ objective: "auto" });
  });

  await t.test("keeps the map through a bad grid, and through percentages that say nothing new", async (t) => {
    await publishMap({ ...plan, data: plan.data.map((percent) => percent || 10) });
    for (const [bad, message] of [
      [{ data: [100] }, /dropped: the grid has 1 cells, but says/],
      [{ data: plan.data.map(() => 0) }, /dropped: none of the grid's .* is occupied/],
      [{ info: { ...plan.info, resolution: 0 } }, /dropped: the grid's resolution is 0/],
    ]) {
      await publishMap({ ...plan, ...bad });
      await status("map", message);
    }
    t.equal(node.log.match(/Loading the map/g).length, 1);
  });

  await t.test("loads the map again when one free cell alone has changed", async (t) => {
    const changed = { ...plan, data: plan.data.with(plan.data.indexOf(0), -1) };
    await publishMap(changed);
    await until(() => loadCount() === 2);
    const [certificate, inputs] = await locate({ timeout_s: 0.1 });
    t.equal(certificate.map_hash, certificates.messages[0].map_hash, "the points are the same");
    t.equal(inputs.cells_hash, mapFromGrid(changed).cellsHash);
    t.not(inputs.cells_hash, map.cellsHash);
  });

  await t.test("leaves a flat cloud's lone points out of the voids", async (t) => {
    const cloud = Float32Array.from([...sim.mapSlice(world, 0.3, 0.05)].map((value, at) => (at % 3 === 2 ? 0 : value)));
    const haunted = Float32Array.from([...cloud, x, y, 0]);
    const publishCloud = await peer.advertise(CLOUD, "/map_points", LATCHED);
    await publishCloud(cloudAt(0, haunted, "map"));
    await until(() => loadCount() === 3);
    const [certificate, inputs] = await locate({});
    t.equal(inputs.cells_hash, "");
    const flat = { points: rowsOf(haunted) };
    checkNumbers(t, flat, certificate, inputs);
    const whole = recompute(
      flat,
      certificate,
      { ...inputs, stray_radius_m: 0 },
      poseFromMessage(certificate.scan_pose),
    );
    t.ok(whole.intrusion > inputs.intrusion, "taken whole, the map would cost more");
  });
});

t.test("each ray of a merged trail has the origin of its own scan", NEEDS_ROS, async (t) => {
  // Half a turn leaves this room as it was, so the robot stays lost.
  const world = sim.bareRoom(6, 4);
  const plan = planOf(world);
  const { node, peer, publishMap, certificates, robot } = await start(t, world, { mode: "recover", timeout_s: 2 });
  const heard = await peer.subscribe(COST_INPUTS, "/goicp_localizer/cost_inputs", LATCHED);
  await publishMap(plan);
  await node.logged(/The map is ready/);

  // Round a circle in the middle of the room.
  const step = { rotation: rotationFromAxisAngle([0, 0, 0.7]), translation: [0.6, 0, 0] };
  robot.mapFromBase = { ...IDENTITY, translation: [0, -0.8, 0] };
  const certificate = await until(async () => {
    [robot.mapFromBase, robot.odomFromBase] = [compose(robot.mapFromBase, step), compose(robot.odomFromBase, step)];
    await robot.tick();
    return certificates.messages.find(({ scans_merged }) => scans_merged >= 3);
  });
  const inputs = await heard.first((inputs) => belongsTo(inputs, certificate));
  t.equal(certificate.objective, "rays");
  checkNumbers(t, mapFromGrid(plan), certificate, inputs);

  const mapFromScan = compose(robot.truths.get(certificate.header.stamp.sec), BASE_FROM_LASER);
  const lasers = [...robot.truths.values()].map((base) => compose(invert(compose(base, BASE_FROM_LASER)), mapFromScan));
  const { angleMinRad, angleIncrementRad } = sim.laserSweep(world, mapFromScan, seededRandom(1));
  const ends = rowsOf(certificate.sample);
  const sources = rowsOf(inputs.ray_origins).map((origin, i) =>
    lasers.findIndex((laserFromScan) => {
      const [[fromX, fromY], [toX, toY]] = [origin, ends[i]].map((point) => transformPoint(laserFromScan, point));
      const beam = (Math.atan2(toY, toX) - angleMinRad) / angleIncrementRad;
      // The trail is laid by matching noisy scans.
      return Math.hypot(fromX, fromY) < 0.02 && Math.abs(beam - Math.round(beam)) < 0.3;
    }),
  );
  t.notOk(sources.includes(-1), "every ray is a beam of the laser, from where it once stood");
  t.ok(new Set(sources).size > 1, "and they begin in several places");
});
