// SLAM programs save more than their map into one folder: the path that was driven, and the map again in parts.
import { basename, extname } from "node:path";

/** Of `cloudKeyPoses3D.pcd`: cloud, key, poses, 3d. */
function wordsOf(name: string): string[] {
  const spaced = basename(name, extname(name)).replace(/(?<=[a-z])(?=[A-Z])|(?<=[a-zA-Z])(?=\d)/g, " ");
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

const SURELY_POSES = /^(traj|trajector(y|ies)|transformations|(key)?poses)$/;
/** A tile may be called `garden_path`, so these count only alone or with `QUALIFIER`s. */
const PERHAPS_POSES = /^((key)?pose|path|odom|odometry|waypoints)$/;
const QUALIFIER =
  /^(cloud|key|(key)?frames?|graph|(un)?optimi[sz]ed|opt|global|final|gps|gnss|lidar|robot|slam|[36]d)$/;
const POSE_FIELDS = /^[ \t]*FIELDS\b.*\b(roll pitch yaw|qx qy qz)\b/im;

/** Whether a cloud holds the sensor's places rather than what it saw: by its name, or by a PCD's fields. */
export function holdsPoses(name: string, head: string): boolean {
  const words = wordsOf(name).filter((word) => !QUALIFIER.test(word));
  if (words.some((word) => /map|tile|scan/.test(word))) return false;
  const isNamedSo = words.length > 0 && words.every((word) => PERHAPS_POSES.test(word));
  return isNamedSo || words.some((word) => SURELY_POSES.test(word)) || POSE_FIELDS.test(head);
}

/** The whole map of LIO-SAM and its heirs, of hdl_graph_slam, and of LeGO-LOAM, in order of preference. */
const WHOLE = [/^(globalmap|cloudglobal|globalcloud)$/, /^(full|final)?map$/, /^finalcloud$/];
const FEATURES = /^(global)?(cloud|map)?(corner|edge|surf|surface|plane)s?(cloud|map)?$/;
const KEYFRAME = /^((key)?frame|submap|scan)?\d+$/;
const THINNED = /^(filter(ed)?|ds|downsampled?|voxel(ized)?|sparse|thinned)$/;

const stemOf = (name: string): string =>
  wordsOf(name)
    .filter((word) => !THINNED.test(word) && word !== "raw")
    .join("");
const isThinned = (name: string): boolean => wordsOf(name).some((word) => THINNED.test(word));

/**
 * The clouds that only repeat others in their folder. `reachesBeyond` tells whether the first of two has ground that the
 * second lacks.
 */
export async function findCopies(
  names: readonly string[],
  reachesBeyond: (part: string, whole: string) => Promise<boolean>,
): Promise<Set<string>> {
  const fullStems = new Set(names.filter((name) => !isThinned(name)).map(stemOf));
  const thinned = names.filter((name) => isThinned(name) && fullStems.has(stemOf(name)));
  const copies = new Set(thinned);
  const named = (pattern: RegExp): string[] => names.filter((name) => !copies.has(name) && pattern.test(stemOf(name)));
  const whole = WHOLE.flatMap(named).at(0);
  if (whole === undefined) return copies;
  const features = named(FEATURES);
  // LeGO-LOAM's finalCloud is only what lay around the last pose.
  if (stemOf(whole) === "finalcloud")
    for (const part of features) if (await reachesBeyond(part, whole)) return copies.add(whole);
  return new Set([...thinned, ...features, ...named(KEYFRAME)]);
}

/** For the folder of a pose graph, as hdl_graph_slam, GLIM and SC-A-LOAM save it. */
export function keyframeAdvice(names: readonly string[]): string {
  const hasGraph = names.some((name) => /\.g2o$|^graph\.(bin|txt)$|poses\w*\.(txt|csv|json)$/i.test(name));
  const hasKeyframes = names.some((name) => /^(\d+|scans|pcd|patches|key_?frames?)$/i.test(name));
  return hasGraph && hasKeyframes
    ? " Those are a SLAM program's keyframes, each in its own frame. Export the map from that program, as PCD or PLY."
    : "";
}
