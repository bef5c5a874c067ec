// The types of message that can hold a scan.

export const CLOUD_TYPE = "sensor_msgs/PointCloud2";
export const LASER_TYPE = "sensor_msgs/LaserScan";
export const MULTI_ECHO_TYPE = "sensor_msgs/MultiEchoLaserScan";
export const IMAGE_TYPE = "sensor_msgs/Image";
export const PACKED_IMAGE_TYPE = "sensor_msgs/CompressedImage";

/** Each generation of the driver has its own package. */
export const isLivox = (type: string): boolean => /^livox\w*\/CustomMsg$/.test(type);
export const isLaser = (type: string): boolean => type === LASER_TYPE || type === MULTI_ECHO_TYPE;
/** An image is a scan only if it holds depth, and its calibration is known. */
export const isImage = (type: string): boolean => type === IMAGE_TYPE || type === PACKED_IMAGE_TYPE;

const PREFERRED: readonly ((type: string) => boolean)[] = [
  (type) => type === CLOUD_TYPE,
  (type) => type === LASER_TYPE,
  isLivox,
  (type) => type === "sensor_msgs/PointCloud",
  (type) => type === MULTI_ECHO_TYPE,
  (type) => type === IMAGE_TYPE,
  (type) => type === PACKED_IMAGE_TYPE,
];

/** The lowest is chosen when no topic is named. It is -1 for a type that never holds a scan. */
export const rankOf = (type: string): number => PREFERRED.findIndex((matches) => matches(type));
