import { join } from "node:path";
import t from "tap";
import { encodePcd } from "../../../dist/io/formats/write-pcd.js";
import { IDENTITY } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import * as sim from "../../../dist/dev/simulation/index.js";
import { advertiseAll, certificateAfter, LASER, laserMessage, WITH_COVARIANCE } from "../harness/feed.js";
import { header, isNear, parameterClient, watchDiagnostics } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

const [UNIQUE, AMBIGUOUS] = [1, 2];
const PRIOR = "/goicp_localizer/prior";
/** At the equator. */
const METRES_PER_DEGREE = { east: 111_319.5, north: 110_574.3 };

t.test("a robot in one of two like rooms", NEEDS_ROS, async (t) => {
  const world = sim.furnishedRoom(1);
  const plan = sim.mapSlice(world, 0.3, 0.05);
  const folder = t.testdir({
    "map.pcd": Buffer.from(
      encodePcd(Float64Array.from([...plan, ...plan.map((metres, i) => (i % 3 ? metres : metres + 40))])),
    ),
    "projection.yaml": "projector_type: LocalCartesian\nmap_origin: {latitude: 0, longitude: 30}\n",
  });
  const network = await rosNetwork(t);
  const files = { map: join(folder, "map.pcd"), map_projector_info: join(folder, "projection.yaml") };
  network.run("localizer", { ...files, timeout_s: 100, tolerance: "100%" });
  const peer = startPeer(network);
  const send = await advertiseAll(peer, {
    "/scan": LASER,
    [PRIOR]: WITH_COVARIANCE,
    "/fix": "sensor_msgs/msg/NavSatFix",
  });
  const certificates = await peer.subscribe("goicp_localizer/msg/Certificate", "/goicp_localizer/certificate");
  const status = await watchDiagnostics(peer);
  const stance = sim.freeStance(world, seededRandom(2));
  const mount = { ...IDENTITY, translation: [0, 0, 0.3] };
  const sweep = sim.laserSweep(world, sim.poseAt(stance, mount), seededRandom(1));
  const truthIn = (room) => sim.poseAt({ ...stance, xM: stance.xM + 40 * room });
  const scanAt = (sec, matches = () => true) =>
    certificateAfter(
      certificates,
      () => send["/scan"](laserMessage(header(sec), sweep)),
      (each) => each.header.stamp.sec === sec && matches(each),
    );
  const priorAt = (sec, x, variance, frame = "map") =>
    send[PRIOR]({
      header: header(sec, frame),
      pose: {
        pose: { position: { x, y: stance.yM } },
        covariance: Array.from({ length: 36 }, (_, i) => (i % 7 ? 0 : variance)),
      },
    });

  await t.test("is unique within a prior, which the certificate names, and not once that has aged", async (t) => {
    t.match(await scanAt(100), { verdict: AMBIGUOUS, region: { length: 0 } });
    await priorAt(200, stance.xM + 43, 4);
    const certificate = await scanAt(201, ({ region }) => region.length > 0);
    t.equal(certificate.verdict, UNIQUE);
    isNear(t, certificate.pose, truthIn(1));
    const expected = [stance.xM + 33, stance.yM - 10, stance.xM + 53, stance.yM + 10];
    t.ok(
      expected.every((metres, i) => Math.abs(certificate.region[i] - metres) < 1e-3),
      "four deviations, and a second's drive",
    );
    t.equal((await scanAt(230)).verdict, AMBIGUOUS);
  });

  await t.test("is unique by GNSS", async (t) => {
    const place = { latitude: stance.yM / METRES_PER_DEGREE.north, longitude: 30 + stance.xM / METRES_PER_DEGREE.east };
    const fix = {
      header: header(300, "antenna"),
      ...place,
      position_covariance: [1, 0, 0, 0, 1, 0, 0, 0, 9],
      position_covariance_type: 2,
    };
    await send["/fix"]({ ...fix, status: { status: -1 } });
    await status("prior", /\/fix was dropped: The receiver has no fix/);
    await send["/fix"]({ ...fix, status: { status: 0 } });
    const certificate = await scanAt(300, ({ verdict }) => verdict === UNIQUE);
    isNear(t, certificate.pose, truthIn(0));
    t.ok(Math.abs(certificate.region[0] + 9 - stance.xM) < 0.01, "with room for an antenna that TF lacks");
  });

  await t.test("is still searched for everywhere when the prior is bad", async (t) => {
    await priorAt(400, 0, 0);
    await status("prior", /variances of x and y above 0\. Fill in/);
    await priorAt(400, 0, 1, "odom");
    await status("prior", /in the frame "odom"\. Send it in "map"/);
    await priorAt(400, 20, 1);
    t.equal((await scanAt(400, ({ region }) => region.length === 0)).verdict, AMBIGUOUS);
    await parameterClient(peer).set({ region: [-5, -5, 5, 5] });
    t.equal((await scanAt(401, ({ region }) => region[0] === -5)).verdict, UNIQUE);
  });
});
