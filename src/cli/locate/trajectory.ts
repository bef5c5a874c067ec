import { appendFile, stat, writeFile } from "node:fs/promises";
import { fixed } from "../../certificate/figures.js";
import { namingFile } from "../../errors/file-error.js";
import { InputError } from "../../errors/input-error.js";
import { headOf } from "../../formats/bag/bag-files.js";
import { textFromNs } from "../../formats/bag/stamp.js";
import type { Pose } from "../../geometry/pose.js";
import { quaternionFromRotation } from "../../geometry/rotation.js";

const HEADER = "# timestamp tx ty tz qx qy qz qw\n";

/** Replaces an earlier trajectory, but no other file: a forgotten value would put a map or a bag in its place. */
export async function startTrajectory(path: string): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isFile() && stats.size > 0 && !(await headOf(path)).startsWith(HEADER)) {
    throw new InputError(`${path}: it is not a trajectory that --tum wrote, so it is not replaced.`);
  }
  await namingFile(path, () => writeFile(path, HEADER));
}

/** One line of the TUM format, written at once so that an interrupted run keeps what it found. */
export function extendTrajectory(path: string, stampNs: bigint, { rotation, translation }: Pose): Promise<void> {
  const { x, y, z, w } = quaternionFromRotation(rotation);
  const numbers = [...translation.map((metres) => fixed(metres, 6)), ...[x, y, z, w].map((part) => fixed(part, 9))];
  return namingFile(path, () => appendFile(path, `${textFromNs(stampNs)} ${numbers.join(" ")}\n`));
}
