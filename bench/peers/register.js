import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { encodePcd } from "../../dist/io/formats/write-pcd.js";
import { poseFromMatrix } from "../../dist/core/geometry/pose.js";

/** A peer's answer for each pair, or undefined after saying that it is skipped. GOICP_PYTHON names the interpreter. */
export function registerWith(peer, pairs, voxelM) {
  const folder = mkdtempSync(join(tmpdir(), "goicp-peer-"));
  const files = new Map();
  const written = (points) => {
    if (!files.has(points)) {
      files.set(points, join(folder, `${files.size}.pcd`));
      writeFileSync(files.get(points), encodePcd(points));
    }
    return files.get(points);
  };
  const input = pairs.map(({ parent, child }) => JSON.stringify({ parent: written(parent), child: written(child) }));
  const words = [fileURLToPath(new URL("register.py", import.meta.url)), peer, String(voxelM)];
  const run = spawnSync(process.env.GOICP_PYTHON ?? "python3", words, { input: input.join("\n"), encoding: "utf8" });
  rmSync(folder, { recursive: true });
  if (run.status !== 0) {
    const cause = run.error?.message ?? run.stderr.trim().split("\n").at(-1);
    console.log(`Skipped ${peer} (${cause}): pip install open3d kiss-matcher, and name that Python in GOICP_PYTHON.\n`);
    return undefined;
  }
  return run.stdout
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line))
    .map(({ parent_from_child: matrix, seconds }) => ({ pose: poseFromMatrix(matrix), seconds }));
}
