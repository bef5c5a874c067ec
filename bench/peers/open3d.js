import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { encodePcd } from "../../dist/formats/write-pcd.js";
import { poseFromMatrix } from "../../dist/geometry/pose.js";

/** Open3D's answer for each pair, or undefined after saying that it is skipped. GOICP_PYTHON names the interpreter. */
export function registerWithOpen3d(pairs, voxelM) {
  const folder = mkdtempSync(join(tmpdir(), "goicp-open3d-"));
  const written = (name, points) => {
    writeFileSync(join(folder, name), encodePcd(points));
    return join(folder, name);
  };
  const lines = pairs.map(({ parent, child }, i) =>
    JSON.stringify({ parent: written(`p${i}.pcd`, parent), child: written(`c${i}.pcd`, child), voxel_m: voxelM }),
  );
  const script = fileURLToPath(new URL("open3d_pairs.py", import.meta.url));
  const run = spawnSync(process.env.GOICP_PYTHON ?? "python3", [script], { input: lines.join("\n"), encoding: "utf8" });
  rmSync(folder, { recursive: true });
  if (run.status !== 0) {
    const cause = run.error?.message ?? run.stderr.trim().split("\n").at(-1);
    console.log(`Skipped Open3D (${cause}): pip install open3d, and name that Python in GOICP_PYTHON.\n`);
    return undefined;
  }
  const answers = run.stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return answers.map(({ parent_from_child: matrix, seconds }) => ({ pose: poseFromMatrix(matrix), seconds }));
}
