import { InputError } from "../../core/errors/input-error.js";
import { frameName } from "../../robot/frames/transform-buffer.js";
import type { Pose } from "../../core/geometry/pose.js";
import { multiply, rotationFromAxisAngle } from "../../core/geometry/rotation.js";
import { add } from "../../core/geometry/vector.js";
import { RELIABLE } from "../graph/qos.js";
import type { Messages } from "../messages/catalogue.js";
import { poseFromMessage } from "../messages/geometry.js";
import type { Header } from "../messages/types.js";
import type { Context } from "./context.js";

const POSE = "geometry_msgs/msg/PoseWithCovarianceStamped";

/** The pose, and one deviation to either side of it in x, y and yaw. */
function posesAround({ rotation, translation }: Pose, covariance: ArrayLike<number>): Pose[] {
  const [xM, yM, yawRad] = [0, 7, 35].map((i) =>
    covariance[i] > 0 && covariance[i] < Infinity ? covariance[i] ** 0.5 : 0,
  );
  const around = [-1, 1].flatMap((sign) => [
    { rotation, translation: add(translation, [sign * xM, 0, 0]) },
    { rotation, translation: add(translation, [0, sign * yM, 0]) },
    { rotation: multiply(rotationFromAxisAngle([0, 0, sign * yawRad]), rotation), translation },
  ]);
  return [{ rotation, translation }, ...(xM + yM + yawRad > 0 ? around : [])];
}

export function checkInMapFrame({ parameters }: Context, header: Header): void {
  const { globalFrameId } = parameters.values;
  if (header.frame_id !== "" && frameName(header.frame_id) !== frameName(globalFrameId)) {
    throw new InputError(`It is in the frame "${header.frame_id}". Send it in "${globalFrameId}".`);
  }
}

function checkedPose(context: Context, { header, pose }: Messages[typeof POSE]): Pose {
  checkInMapFrame(context, header);
  const mapFromBase = poseFromMessage(pose.pose);
  if (![...mapFromBase.rotation, ...mapFromBase.translation].every(Number.isFinite)) {
    throw new InputError("It needs a finite position and a quaternion that is not zero.");
  }
  return mapFromBase;
}

/** Gives `onHint` poses of the base that are worth trying first. The hint itself leads them. */
export function listenToHints(context: Context, onHint: (mapFromBases: Pose[]) => void): void {
  context.node.subscribe(POSE, "~/pose_hint", RELIABLE, (message) => {
    onHint(posesAround(checkedPose(context, message), message.pose.covariance));
    context.node.log.throttled("info", "hint", "The next search starts from the hint.");
  });
}

/** RViz's "2D Pose Estimate", in track mode only: in the others `initialpose` carries our own seeds. */
export function listenToEstimates(context: Context, onEstimate: (mapFromBase: Pose) => void): void {
  const { node, parameters } = context;
  let unsubscribe: (() => void) | undefined;
  function take(message: Messages[typeof POSE]): void {
    onEstimate(checkedPose(context, message));
    node.log.throttled("info", "estimate", "The pose estimate is held as a candidate, and checked against the scans.");
  }
  function followMode(): void {
    if (parameters.values.mode === "track")
      return void (unsubscribe ??= node.subscribe(POSE, "initialpose", RELIABLE, take));
    unsubscribe?.();
    unsubscribe = undefined;
  }
  followMode();
  parameters.onChange(followMode);
}
