import { once } from "node:events";
import { join } from "node:path";
import t from "tap";
import { readCloud } from "../../../dist/io/formats/read-cloud.js";
import { poseFromMatrix, separation, transformPoint } from "../../../dist/core/geometry/pose.js";
import { distance, pointAt } from "../../../dist/core/geometry/vector.js";
import { MAP_FROM_SCAN, ROOM_FILES } from "../../io/stored/room-files.js";
import { goicp, startGoicp } from "../goicp.js";

const folder = t.testdir({
  ...ROOM_FILES,
  "cut.pcd": ROOM_FILES["scan.pcd"].subarray(0, 500),
  "zeros.xyz": "0 0 0\n0 0 0\n",
  "params.yaml": "/**:\n  ros__parameters:\n    search: upright\n    cutoff_m: 0.25\n    sample_size: 100\n",
});
const locate = (line) => ["locate", ...line.split(" "), "--timeout-s", "200"];

/** The truncated cost by brute force, from nothing but the printed line and the map. */
function auditedCost({ sample, map_from_scan: matrix, certificate }, map) {
  const squares = sample.map((point) => {
    const moved = transformPoint(poseFromMatrix(matrix), point);
    let nearest = certificate.cutoff_m;
    for (let i = 0; i < map.length / 3; i++) nearest = Math.min(nearest, distance(moved, pointAt(map, i)));
    return nearest ** 2;
  });
  return squares.reduce((sum, square) => sum + square) / squares.length;
}

t.test("the JSON has the true pose and can be audited, and flags override the parameter file", async (t) => {
  const { code, json, err } = await goicp(
    folder,
    ...locate("room.pcd scan.pcd --json --audit --config params.yaml --sample-size 200"),
  );
  const [line] = json();
  t.strictSame([code, err, line.scan, line.verdict], [0, "", "scan.pcd", "unique"]);
  t.has(line.certificate, { search: "upright", cutoff_m: 0.25, sample_size: 200 });
  const { metres, degrees } = separation(poseFromMatrix(line.map_from_scan), MAP_FROM_SCAN);
  t.ok(metres < 0.1 && degrees < 2, `${metres} m and ${degrees} degrees from the truth`);
  const cost = auditedCost(line, (await readCloud(join(folder, "room.pcd"))).points);
  t.ok(Math.abs(line.certificate.upper_bound / cost - 1) < 1e-3, "upper_bound is the pose's cost");
});

t.test("a verdict other than unique exits with 1", async (t) => {
  const { code, out } = await goicp(folder, ...locate("bare-plan.pcd bare-scan.pcd bare-scan.pcd"));
  t.equal(code, 1);
  t.match(out, /^bare-scan\.pcd: ambiguous\n[^]* {2}alternative {2}x [^]*\n2 scans: 2 ambiguous\n$/);
});

t.test("a bad scan gets its own line and does not stop the others", async (t) => {
  const { code, json } = await goicp(
    folder,
    ...locate("bare-plan.pcd cut.pcd zeros.xyz bare-scan.pcd absent.ply --json"),
  );
  t.equal(code, 2);
  t.match(json(), [
    { scan: "cut.pcd", error: /^cut\.pcd: it is cut short/ },
    { scan: "zeros.xyz", error: /^zeros\.xyz: / },
    { scan: "bare-scan.pcd", verdict: "ambiguous", sample: undefined },
    { scan: "absent.ply", error: /no such file/ },
  ]);
});

t.test("Ctrl-C prints the best pose so far and skips the rest", async (t) => {
  // A gap of zero is never reached, and the error for zeros.xyz tells that the searches have begun.
  const { child, done } = startGoicp(folder, ...locate("room.pcd zeros.xyz scan.pcd scan.pcd --tolerance 0 --json"));
  await once(child.stdout, "data");
  child.kill("SIGINT");
  const { json, err } = await done;
  const [, { certificate }, ...rest] = json();
  t.strictSame([certificate.optimal, rest], [false, []]);
  t.ok(certificate.lower_bound <= certificate.upper_bound);
  t.match(err, /Interrupted with 1 scan not searched/);
});
