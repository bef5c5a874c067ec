// The last tracked pose, kept between runs. docs/node.md describes the format.
import { mkdir, readFile, realpath, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { namingFile } from "../../core/errors/file-error.js";
import { InputError } from "../../core/errors/input-error.js";
import { isMapping } from "../formats/yaml/yaml.js";
import type { Pose } from "../../core/geometry/pose.js";
import { quaternionFromRotation, rotationFromQuaternion } from "../../core/geometry/rotation.js";
import { writeWhole } from "./write-whole.js";

export interface RememberedPose {
  readonly mapHash: string;
  readonly mapFrame: string;
  readonly baseFrame: string;
  readonly mapFromBase: Pose;
}

const FORMAT = "goicp_localizer/pose";
const VERSION = 1;
const MAX_BYTES = 1 << 16;
const UNIT_TOLERANCE = 0.01;

/** Patterns, so that a file that was cut short is still known as ours. */
const OUR_MARK = new RegExp(`^\\s*\\{[^{]*"format"\\s*:\\s*"${FORMAT}"`);
const VERSION_MARK = /"version"\s*:\s*(\d+)/;

/** Nothing when there is no file or an empty one. Throws for a file that we may not replace. */
async function ourText(path: string): Promise<string | undefined> {
  const present = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
  });
  if (!present || (present.isFile() && present.size === 0)) return undefined;
  const text = present.isFile() && present.size <= MAX_BYTES ? await readFile(path, "utf8") : "";
  if (!OUR_MARK.test(text)) throw new InputError("it is not a pose file of goicp_localizer, and is left as it is.");
  const version = Number(VERSION_MARK.exec(text)?.[1]);
  if (version > VERSION)
    throw new InputError(`it has version ${version}, this release reads version ${VERSION}, and it is left as it is.`);
  return text;
}

function damaged(why: string): never {
  throw new InputError(`it is damaged: ${why}.`);
}

function poseFromText(text: string): RememberedPose {
  let tree: Record<string, unknown>;
  try {
    tree = JSON.parse(text) as typeof tree;
  } catch {
    damaged("it is not whole JSON");
  }
  const name = (key: string): string => (typeof tree[key] === "string" ? tree[key] : damaged(`${key} is not text`));
  const numbers = (key: string, axes: string): number[] =>
    [...axes].map((axis) => {
      const value = isMapping(tree[key]) && tree[key][axis];
      return typeof value === "number" && Number.isFinite(value) ? value : damaged(`${key}.${axis} is not a number`);
    });
  if (tree.version !== VERSION) damaged("it has no valid version");
  const [xM, yM, zM] = numbers("position_m", "xyz");
  const [x, y, z, w] = numbers("orientation", "xyzw");
  if (Math.abs(Math.hypot(x, y, z, w) - 1) > UNIT_TOLERANCE) damaged("orientation is not a unit quaternion");
  return {
    mapHash: name("map_hash"),
    mapFrame: name("map_frame"),
    baseFrame: name("base_frame"),
    mapFromBase: { rotation: rotationFromQuaternion({ x, y, z, w }), translation: [xM, yM, zM] },
  };
}

/** Nothing when none has been saved. Rejects with an `InputError` for a file that cannot be used. */
export function loadRememberedPose(path: string): Promise<RememberedPose | undefined> {
  return namingFile(path, async () => {
    const text = await ourText(path);
    return text === undefined ? undefined : poseFromText(text);
  });
}

/** Replaces an earlier or damaged pose. Rejects, and changes nothing, for any other file or a later version. */
export async function saveRememberedPose(path: string, pose: RememberedPose): Promise<void> {
  const [x, y, z] = pose.mapFromBase.translation;
  const tree = {
    format: FORMAT,
    version: VERSION,
    map_hash: pose.mapHash,
    map_frame: pose.mapFrame,
    base_frame: pose.baseFrame,
    position_m: { x, y, z },
    orientation: quaternionFromRotation(pose.mapFromBase.rotation),
  };
  await namingFile(path, async () => {
    await ourText(path);
    await mkdir(dirname(path), { recursive: true });
  });
  // A link stays a link.
  await writeWhole(await realpath(path).catch(() => path), `${JSON.stringify(tree, null, 2)}\n`, true);
}
