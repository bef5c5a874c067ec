import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { readCloud } from "../../../dist/io/formats/read-cloud.js";
import { poseFromMatrix } from "../../../dist/core/geometry/pose.js";
import { VERDICTS } from "../../../dist/ros/messages/certificate.js";
import { CLOUD, cloudAt, errorOf, startLocalizer } from "../harness/localizer.js";
import { NEEDS_ROS } from "../harness/network.js";

const skip = NEEDS_ROS.skip || (!process.env.GOICP_DATA && "GOICP_DATA is not set");
/** Set this to 1 for all 40 frames. */
const EVERY = Number(process.env.GOICP_KITCHEN_EVERY ?? 5);

t.test("real Kinect frames from rclpy come back as right poses with certificates", { skip }, async (t) => {
  const folder = join(process.env.GOICP_DATA, "kitchen");
  const { map, scans, tolerance } = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
  const { peer, certificates, poses } = await startLocalizer(t, { map: join(folder, map), timeout_s: 30 });
  const publish = await peer.advertise(CLOUD, "/points");

  const chosen = scans.filter((_, i) => i % EVERY === 0);
  for (const [i, { file, map_from_scan }] of chosen.entries()) {
    await publish(cloudAt(i + 1, (await readCloud(join(folder, file))).points, "camera_depth_optical_frame"));
    const certificate = await certificates.stamped(i + 1);
    const verdict = VERDICTS[certificate.verdict];
    const { metres, degrees } = errorOf(certificate.pose, poseFromMatrix(map_from_scan));
    const line = `${file}: ${verdict}, off by ${metres.toFixed(3)} m and ${degrees.toFixed(2)} deg, in ${certificate.seconds_total.toFixed(2)} s`;
    t.ok(metres <= tolerance.position_m && degrees <= tolerance.rotation_deg, line);
    t.ok(certificate.lower_bound <= certificate.upper_bound);
    t.equal(verdict === "unique", certificate.rival_lower_bound >= certificate.bar);
    if (verdict === "unique") t.strictSame((await poses.stamped(i + 1)).pose, certificate.pose);
  }
  const uniqueCount = certificates.messages.filter(({ verdict }) => VERDICTS[verdict] === "unique").length;
  t.ok(uniqueCount > chosen.length / 2, `${uniqueCount} of ${chosen.length} are unique`);
  t.equal(poses.messages.length, uniqueCount, "no other pose was sent");
});
