import t from "tap";
import { jsonFromResult } from "../../../dist/core/certificate/json.js";
import { SAMPLE_RESULT } from "./sample-result.js";

const printed = (options) => JSON.parse(JSON.stringify(jsonFromResult(SAMPLE_RESULT, options)));

t.test("the names are those that users rely on", async (t) => {
  const json = printed();
  const names = (record) => Object.keys(record).join(" ");
  t.equal(
    names(json),
    "verdict reason map_from_scan certificate fit alternatives seconds covariance refined slides history",
  );
  t.equal(
    names(json.certificate),
    "search objective cutoff_m trim sample_size upper_bound lower_bound gap tolerance optimal pivot radius_m " +
      "radius_deg position_radius_m rival_lower_bound unlisted_lower_bound margin lead bar map_hash cells_hash " +
      "stray_radius_m scans_merged domain",
  );
  t.strictSame(json.certificate.domain, { up: [0, 0, 1], max_tilt_deg: 2, yaw_deg: [170, -170], fixed_z_m: 0.5 });
  t.strictSame(json.fit, {
    ...{ inlier_fraction: 0.99, inlier_distance_m: 0.1, rmse_m: 0.016, front_fraction: 0.99, intrusion: 0 },
    ...{ min_inlier_fraction: 0.8, min_front_fraction: 0, max_cost_share: Number.MAX_VALUE, fits: true },
  });
  t.strictSame(json.seconds, { to_pose: 0.008, to_verdict: 0.34, to_answer: 0.35, total: 0.5 });
});

t.test("poses are matrices by rows, at full precision", async (t) => {
  const { map_from_scan: matrix } = printed();
  t.same(
    matrix.map((row) => Math.round(row[0])),
    [0, 1, 0, 0],
  );
  t.strictSame(
    matrix.map((row) => row[3]),
    [493994.8712, -2, -1e-9, 1],
  );
  t.equal(printed({ poseKey: "parent_from_child" }).alternatives[0].parent_from_child[2][3], 7);
});

t.test("an infinite bound stays a number", async (t) => {
  t.equal(printed().history[0].upper_bound, Number.MAX_VALUE);
  t.equal(printed().certificate.unlisted_lower_bound, Number.MAX_VALUE);
});

t.test("an audit adds the sample, its rays' origins and the voids", async (t) => {
  t.equal(JSON.stringify(printed({ audit: true }).sample), "[[1,2,3],[4,5,6]]");
  t.equal(JSON.stringify(printed({ audit: true }).ray_origins), "[[0,0,0],[1,0,0]]");
  t.equal(JSON.stringify(printed({ audit: true }).voids), "[[1,1,1,0.5,0.25,2]]");
});
