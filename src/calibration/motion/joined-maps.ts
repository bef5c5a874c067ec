// From two maps and a rough transform between them to one fit of both sensors' poses, the transform and the clocks.
import { compose, type Pose } from "../../core/geometry/pose.js";
import { degFromRad } from "../../core/geometry/rotation.js";
import { quantile } from "../../core/geometry/statistics.js";
import type { Matrix6 } from "../../robot/matching/uncertainty.js";
import type { Sensor } from "../captures.js";
import type { CloudPair } from "../views.js";
import { adjust } from "./adjustment.js";
import { checkHandEye, type RigStep } from "./hand-eye.js";
import { type Keyframe, mapOf } from "./keyframes.js";
import { Mount } from "./mount.js";
import type { Path } from "./path.js";
import type { HandEye } from "./result.js";
import { between } from "./twist.js";

/** The scatter is that of the pair which this share of them beat. */
const SCATTER_QUANTILE = 0.8;
/** A sensor's own map only has to give a start and pass the checks. */
const MAP_POINTS = { own: 30_000, joined: 60_000 };

/** One sensor's keyframes, fitted to each other and to nothing else. */
export interface OwnMap {
  readonly keyframes: readonly Keyframe[];
  /** In the first keyframe's frame. */
  readonly poses: readonly Pose[];
}

export interface JoinedMaps {
  readonly parentFromChild: Pose;
  readonly covariance: Matrix6;
  readonly clockOffsetS: number;
  /** How far the pairs of keyframes are from the transform. */
  readonly scatter: { readonly metres: number; readonly degrees: number };
  readonly handEye: HandEye;
  /** Each in its sensor's frame at the time of the parent's first keyframe. */
  readonly clouds: CloudPair;
}

export async function buildOwnMap(keyframes: readonly Keyframe[], sideM: number): Promise<OwnMap> {
  const tracked = keyframes.map(({ startFromSensor }) => between(keyframes[0].startFromSensor, startFromSensor));
  return { keyframes, poses: (await adjust(keyframes, tracked, sideM)).poses };
}

export const cloudOf = ({ keyframes, poses }: OwnMap): CloudPair["parent"] =>
  mapOf(keyframes, poses, poses[0], MAP_POINTS.own);

function stepsOf({ parent, child }: Record<Sensor, OwnMap>, mount: Mount): RigStep[] {
  const beside = parent.poses.map((pose, i) => mount.parentBeside(i, pose));
  return beside.slice(1).map((pose, i) => ({
    parent: { pose: between(beside[i], pose), covariance: parent.keyframes[i + 1].step!.covariance },
    child: { pose: between(child.poses[i], child.poses[i + 1]), covariance: child.keyframes[i + 1].step!.covariance },
  }));
}

export async function joinMaps(
  maps: Record<Sensor, OwnMap>,
  parentMapFromChildMap: Pose,
  parentPath: Path,
  sideM: number,
): Promise<JoinedMaps> {
  const { parent, child } = maps;
  const mount = new Mount(parentMapFromChildMap, { parent: parent.keyframes, child: child.keyframes }, parentPath);
  const start = [...parent.poses, ...child.poses.map((pose) => compose(parentMapFromChildMap, pose))];
  const { poses, equations } = await adjust([...parent.keyframes, ...child.keyframes], start, sideM, mount);
  const { parentFromChild, clockOffsetS } = mount;
  const errors = mount.errorsAt(poses);
  const scatterOf = (first: number): number =>
    quantile(
      Float64Array.from(errors, (error) => Math.hypot(...error.slice(first, first + 3))),
      SCATTER_QUANTILE,
    );
  return {
    parentFromChild,
    covariance: mount.covarianceIn(equations),
    clockOffsetS,
    scatter: { metres: scatterOf(0), degrees: degFromRad(scatterOf(3)) },
    handEye: checkHandEye(stepsOf(maps, mount), parentFromChild),
    clouds: {
      parent: mapOf(parent.keyframes, poses, poses[0], MAP_POINTS.joined),
      child: mapOf(
        child.keyframes,
        poses.slice(parent.poses.length),
        compose(poses[0], parentFromChild),
        MAP_POINTS.joined,
      ),
    },
  };
}
