import { type StampedTransform, TransformBuffer } from "../../robot/frames/transform-buffer.js";
import { secondsFromTime, vec3FromXyz } from "../messages/geometry.js";
import type { TransformStamped } from "../messages/types.js";
import type { RosClock } from "./ros-clock.js";
import type { RosNode } from "./ros-node.js";

function transformFromMessage({ header, child_frame_id, transform }: TransformStamped): StampedTransform {
  return {
    parent: header.frame_id,
    child: child_frame_id,
    stampS: secondsFromTime(header.stamp),
    translation: vec3FromXyz(transform.translation),
    rotation: transform.rotation,
  };
}

/** A buffer that /tf and /tf_static keep filled, with the QoS of tf2's own listener. */
export function listenToTransforms(node: RosNode, clock: RosClock): TransformBuffer {
  const buffer = new TransformBuffer();
  for (const latched of [false, true]) {
    const topic = latched ? "/tf_static" : "/tf";
    node.subscribe("tf2_msgs/msg/TFMessage", topic, { depth: 100, reliable: true, latched }, ({ transforms }) => {
      for (const transform of transforms.map(transformFromMessage)) {
        try {
          if (latched) buffer.addStatic(transform);
          else buffer.add(transform);
        } catch (error) {
          node.log.failure(`A transform on ${topic} was ignored`, error);
        }
      }
    });
  }
  clock.onJumpBack(() => buffer.clear());
  return buffer;
}
