// The recorded scenes in GOICP_DATA. Each folder's truth.json names a map, its scans and their true poses.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readCloud } from "../../dist/io/formats/read-cloud.js";
import { compose, invert, poseFromMatrix, separation, transformPoints } from "../../dist/core/geometry/pose.js";
import { randomRotation } from "../../dist/core/geometry/random.js";
import {
  multiply,
  quaternionFromRotation,
  rotationFromAxisAngle,
  rotationFromQuaternion,
  shortestRotation,
} from "../../dist/core/geometry/rotation.js";
import { Z_AXIS, ZERO } from "../../dist/core/geometry/vector.js";

/** The scene's folder, or undefined after saying that it is skipped. */
export function sceneFolder(name) {
  const folder = process.env.GOICP_DATA && join(process.env.GOICP_DATA, name);
  if (folder && existsSync(folder)) return folder;
  console.log(`Skipped ${name}: set GOICP_DATA to a folder that holds it.`);
  return undefined;
}

/** Recorded rotations are not quite orthonormal. */
export function rigidPose(matrix) {
  const { rotation, translation } = poseFromMatrix(matrix);
  return { rotation: rotationFromQuaternion(quaternionFromRotation(rotation)), translation };
}

export async function readScene(name) {
  const folder = sceneFolder(name);
  if (!folder) return undefined;
  const truth = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
  const scans = [];
  for (const { file, map_from_scan: matrix, up_in_scan: up, overlap } of truth.scans) {
    scans.push({
      file,
      up,
      overlap,
      points: (await readCloud(join(folder, file))).points,
      mapFromScan: rigidPose(matrix),
    });
  }
  const isRight = (pose, truePose) => {
    const { metres, degrees } = separation(pose, truePose);
    return metres <= truth.tolerance.position_m && degrees <= truth.tolerance.rotation_deg;
  };
  return {
    name,
    folder,
    mapFile: join(folder, truth.map),
    scans,
    isRight,
    tolerance: truth.tolerance,
    nearM: truth.overlap_distance_m,
  };
}

/** The scan turned at random about its sensor: any way for a `full` search, else levelled and turned in yaw. */
export function turnedAtRandom(scan, search, random) {
  const rotation =
    search === "full"
      ? randomRotation(random)
      : multiply(rotationFromAxisAngle([0, 0, 2 * Math.PI * random()]), shortestRotation(scan.up, Z_AXIS));
  const turn = { rotation, translation: ZERO };
  return { points: transformPoints(turn, scan.points), mapFromScan: compose(scan.mapFromScan, invert(turn)) };
}
