import { appendFileSync } from "node:fs";
import { type FileHandle, open, stat } from "node:fs/promises";
import { fixed } from "../core/certificate/figures.js";
import { namingFile } from "../core/errors/file-error.js";
import { InputError } from "../core/errors/input-error.js";
import { headOf } from "../io/formats/bag/bag-files.js";
import { textFromNs } from "../io/formats/bag/stamp.js";
import type { Pose } from "../core/geometry/pose.js";
import { quaternionFromRotation } from "../core/geometry/rotation.js";

const HEADER = "# timestamp tx ty tz qx qy qz qw\n";

/** An earlier trajectory is replaced, but no other file: a forgotten value would put a map or a bag in its place. */
export async function checkTrajectoryPath(path: string): Promise<void> {
  if (path === "") throw new InputError("--tum needs the name of a file.");
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isFile() && stats.size > 0 && !(await headOf(path)).startsWith(HEADER)) {
    throw new InputError(`${path}: it is not a trajectory that --tum wrote, so it is not replaced.`);
  }
}

/** A file in the TUM format. Each line is written at once, so that an interrupted run keeps what it found. */
export class Trajectory {
  private constructor(
    private readonly path: string,
    private readonly file: FileHandle,
  ) {}

  static async start(path: string): Promise<Trajectory> {
    await checkTrajectoryPath(path);
    const trajectory = new Trajectory(path, await namingFile(path, () => open(path, "w")));
    await trajectory.write(HEADER);
    return trajectory;
  }

  extend(stampNs: bigint, { rotation, translation }: Pose): Promise<void> {
    const { x, y, z, w } = quaternionFromRotation(rotation);
    const numbers = [...translation.map((metres) => fixed(metres, 6)), ...[x, y, z, w].map((part) => fixed(part, 9))];
    return this.write(`${textFromNs(stampNs)} ${numbers.join(" ")}\n`);
  }

  close(): Promise<void> {
    return this.file.close();
  }

  /** A round trip through the thread pool would take as long as following a laser's scan. */
  private write(text: string): Promise<void> {
    return namingFile(this.path, () => appendFileSync(this.file.fd, text));
  }
}
