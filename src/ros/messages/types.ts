import type { LaserScanLayout } from "../../io/formats/messages/laser-scan.js";
import type { PointCloud2Layout } from "../../io/formats/messages/point-cloud2.js";
import type { Quaternion } from "../../core/geometry/rotation.js";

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
