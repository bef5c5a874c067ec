import { InputError } from "../../errors/input-error.js";
import { frameName } from "../../frames/transform-buffer.js";
import type { Pose } from "../../geometry/pose.js";
import { multiply, rotationFromAxisAngle } from "../../geometry/rotation.js";
import { add } from "../../geometry/vector.js";
import { RELIABLE } from "../graph/qos.js";
import { poseFromMessage } from "../messages/geometry.js";
import type { Context } from "./context.js";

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

/** Gives `onHint` poses of the base that are worth trying first. */
export function listenToHints({ node, parameters }: Context, onHint: (mapFromBases: Pose[]) => void): void {
  node.subscribe("geometry_msgs/msg/PoseWithCovarianceStamped", "~/pose_hint", RELIABLE, ({ header, pose }) => {
    const { globalFrameId } = parameters.values;
    if (header.frame_id !== "" && frameName(header.frame_id) !== frameName(globalFrameId)) {
      throw new InputError(`It is in the frame "${header.frame_id}". Send it in "${globalFrameId}".`);
    }
    const mapFromBase = poseFromMessage(pose.pose);
    if (![...mapFromBase.rotation, ...mapFromBase.translation].every(Number.isFinite)) {
      throw new InputError("It needs a finite position and a quaternion that is not zero.");
    }
    onHint(posesAround(mapFromBase, pose.covariance));
    node.log.throttled("info", "hint", "The next search starts from the hint.");
  });
}
