import type { CameraInfoLayout, DepthImageLayout } from "../../io/formats/depth-image.js";
import type { LaserScanLayout } from "../../io/formats/laser-scan.js";
import type { PointCloud2Layout } from "../../io/formats/point-cloud2.js";
import type { Quaternion } from "../../core/geometry/rotation.js";
import type { CertificateMessage } from "./certificate.js";
import type { CostInputsMessage } from "./cost-inputs.js";
import type { LifecycleServices, TransitionEvent } from "./lifecycle.js";
import type { ParameterEvent, ParameterServices } from "./parameter.js";
import type { StatusMessage } from "./status.js";

export type Fields<Names extends string, Type> = { readonly [Name in Names]: Type };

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

export interface LaserScan extends LaserScanLayout {
  readonly header: Header;
}

export interface Imu {
  readonly header: Header;
  readonly orientation: Quaternion;
  readonly orientation_covariance: ArrayLike<number>;
  readonly linear_acceleration: Xyz;
}

export interface NavSatFix extends Fields<"latitude" | "longitude" | "position_covariance_type", number> {
  readonly header: Header;
  readonly status: { readonly status: number };
  readonly position_covariance: ArrayLike<number>;
}

export interface OccupancyGrid {
  readonly header: Header;
  readonly info: {
    readonly resolution: number;
    readonly width: number;
    readonly height: number;
    readonly origin: PoseMessage;
  };
  readonly data: ArrayLike<number>;
}

export interface DiagnosticStatus {
  readonly level: number;
  readonly name: string;
  readonly message: string;
  readonly hardware_id: string;
  readonly values: readonly { key: string; value: string }[];
}

/** srv/Locate.srv describes each field. */
export interface LocateRequest {
  readonly scan: PointCloud2;
  readonly up: ArrayLike<number>;
  readonly max_tilt_deg: number;
  readonly region: ArrayLike<number>;
  readonly yaw_deg: ArrayLike<number>;
  readonly search: string;
  readonly timeout_s: number;
  readonly sensor_height_m: number;
}

export interface Outcome {
  readonly success: boolean;
  readonly message: string;
}

/** Every message type that we send or receive, by its ROS name. */
export interface Messages {
  "diagnostic_msgs/msg/DiagnosticArray": { header: Header; status: readonly DiagnosticStatus[] };
  "geometry_msgs/msg/PoseArray": { header: Header; poses: readonly PoseMessage[] };
  "geometry_msgs/msg/PoseStamped": { header: Header; pose: PoseMessage };
  "geometry_msgs/msg/PoseWithCovarianceStamped": {
    header: Header;
    pose: { pose: PoseMessage; covariance: ArrayLike<number> };
  };
  "geometry_msgs/msg/TwistWithCovarianceStamped": { header: Header; twist: { twist: { linear: Xyz } } };
  "goicp_localizer/msg/Certificate": CertificateMessage;
  "goicp_localizer/msg/CostInputs": CostInputsMessage;
  "goicp_localizer/msg/Status": StatusMessage;
  "lifecycle_msgs/msg/TransitionEvent": TransitionEvent;
  "livox_ros_driver2/msg/CustomMsg": Uint8Array;
  "nav_msgs/msg/OccupancyGrid": OccupancyGrid;
  "rcl_interfaces/msg/ParameterEvent": ParameterEvent;
  "rosgraph_msgs/msg/Clock": { clock: Time };
  "sensor_msgs/msg/CameraInfo": CameraInfoLayout;
  "sensor_msgs/msg/Image": DepthImageLayout & { header: Header };
  "sensor_msgs/msg/Imu": Imu;
  "sensor_msgs/msg/LaserScan": LaserScan;
  "sensor_msgs/msg/NavSatFix": NavSatFix;
  "sensor_msgs/msg/PointCloud2": PointCloud2;
  "tf2_msgs/msg/TFMessage": { transforms: readonly TransformStamped[] };
}

/** These arrive as their serialized bytes. */
export const RAW_TYPES: readonly (keyof Messages)[] = ["livox_ros_driver2/msg/CustomMsg"];

/** Every service type that we offer or call, by its ROS name. */
export interface Services extends ParameterServices, LifecycleServices {
  "goicp_localizer/srv/LoadMap": { request: { map: string }; response: Outcome & { map_hash: string } };
  "goicp_localizer/srv/Locate": { request: LocateRequest; response: Outcome & { certificate?: CertificateMessage } };
  "nav2_msgs/srv/ClearEntireCostmap": { request: object; response: object };
  "std_srvs/srv/Trigger": { request: object; response: Outcome };
}
