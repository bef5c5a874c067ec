import type { PointCloud2Layout } from "../../formats/point-cloud2.js";
import type { Quaternion } from "../../geometry/rotation.js";
import type { CertificateMessage } from "./certificate.js";
import type { ParameterEvent, ParameterServices } from "./parameter.js";

export interface Time {
  readonly sec: number;
  readonly nanosec: number;
}

export interface Header {
  readonly stamp: Time;
  readonly frame_id: string;
}

export interface Xyz {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface PoseMessage {
  readonly position: Xyz;
  readonly orientation: Quaternion;
}

export interface TransformStamped {
  readonly header: Header;
  readonly child_frame_id: string;
  readonly transform: { readonly translation: Xyz; readonly rotation: Quaternion };
}

export interface PointCloud2 extends PointCloud2Layout {
  readonly header: Header;
  readonly is_dense: boolean;
}

/** Every message type that we send or receive, by its ROS name. */
export interface Messages {
  "geometry_msgs/msg/PoseArray": { header: Header; poses: readonly PoseMessage[] };
  "geometry_msgs/msg/PoseStamped": { header: Header; pose: PoseMessage };
  "geometry_msgs/msg/PoseWithCovarianceStamped": {
    header: Header;
    pose: { pose: PoseMessage; covariance: ArrayLike<number> };
  };
  "goicp_localizer/msg/Certificate": CertificateMessage;
  "rcl_interfaces/msg/ParameterEvent": ParameterEvent;
  "rosgraph_msgs/msg/Clock": { clock: Time };
  "sensor_msgs/msg/PointCloud2": PointCloud2;
  "tf2_msgs/msg/TFMessage": { transforms: readonly TransformStamped[] };
}

/** Every service type that we offer or call, by its ROS name. */
export interface Services extends ParameterServices {
  "std_srvs/srv/Trigger": { request: object; response: { success: boolean; message: string } };
}
