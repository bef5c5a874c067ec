import type { CameraInfoLayout, DepthImageLayout } from "../../io/formats/messages/depth-image.js";
import type { CertificateMessage } from "./certificate.js";
import type { CostInputsMessage } from "./cost-inputs.js";
import type { LifecycleServices, TransitionEvent } from "./lifecycle.js";
import type { ParameterEvent, ParameterServices } from "./parameter.js";
import type { StatusMessage } from "./status.js";
import type {
  DiagnosticStatus,
  Header,
  Imu,
  LaserScan,
  LocateRequest,
  NavSatFix,
  OccupancyGrid,
  Outcome,
  PointCloud2,
  PoseMessage,
  Time,
  TransformStamped,
  Xyz,
} from "./types.js";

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
