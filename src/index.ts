// The whole public API; docs/library.md describes it. A name added here can never be taken away.
export { calibrate, type CalibrateOptions } from "./calibration/calibrate.js";
export type { Capture } from "./calibration/captures.js";
export { calibrateFromMotion, type MotionOptions } from "./calibration/motion/calibrate-from-motion.js";
export type { RigMotion, StampedFrame, Stretch } from "./calibration/motion/result.js";
export { type CalibrationRecord, type FrameLink, recordOf } from "./calibration/record.js";
export type { Calibration, Refusal } from "./calibration/result.js";
export { calibrateRig, type CalibrateRigOptions } from "./calibration/rig/calibrate-rig.js";
export type { RigCapture } from "./calibration/rig/captures.js";
export { type MountRecord, type PairRecord, type RigRecord, rigRecordOf } from "./calibration/rig/record.js";
export type * from "./calibration/rig/result.js";
export { jsonFromResult, type JsonOptions } from "./core/certificate/json.js";
export { RAY } from "./core/certificate/result.js";
export type * from "./core/certificate/result.js";
export type { Localizer, LocateOptions, MapInfo, OpenOptions } from "./core/engine/localizer.js";
export { InputError } from "./core/errors/input-error.js";
export { loadCalibration, loadRigCalibration, saveCalibration } from "./io/stored/calibration-file.js";
export { loadMap, type LoadOptions } from "./io/stored/load-map.js";
export { openMap } from "./io/stored/open-any-map.js";
export { Follower } from "./robot/following/follower.js";
export type { OtherScan } from "./robot/following/joined-view.js";
export type { RobotScan } from "./robot/following/robot-scan.js";
export type { FollowOptions, FollowSearch } from "./robot/following/options.js";
export type { FollowState, FollowStatus } from "./robot/following/status.js";
export { type Cloud, readCloud } from "./io/formats/read-cloud.js";
export { compose, invert, matrixFromPose, type Pose, poseFromMatrix, transformPoints } from "./core/geometry/pose.js";
export {
  type Quaternion,
  quaternionFromRotation,
  type Rotation,
  rotationFromQuaternion,
} from "./core/geometry/rotation.js";
export type { Points, Vec3 } from "./core/geometry/vector.js";
export type { Grid } from "./core/map/grid.js";
export type { Agreement } from "./robot/matching/shares.js";
export type { Viewpoint } from "./core/scan/sights.js";
export { DEFAULT_SETTINGS } from "./core/settings/resolve.js";
export type { Objective, Search, Settings } from "./core/settings/settings.js";
