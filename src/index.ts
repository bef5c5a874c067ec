// The whole public API; docs/library.md describes it. A name added here can never be taken away.
export { calibrate, type CalibrateOptions } from "./calibration/calibrate.js";
export type { Capture } from "./calibration/captures.js";
export { type CalibrationRecord, type FrameLink, recordOf } from "./calibration/record.js";
export type { Calibration, Refusal } from "./calibration/result.js";
export { jsonFromResult, type JsonOptions } from "./certificate/json.js";
export type * from "./certificate/result.js";
export type { Localizer, LocateOptions, MapInfo, OpenOptions } from "./engine/localizer.js";
export { openMap } from "./engine/open-map.js";
export { InputError } from "./errors/input-error.js";
export { loadCalibration, saveCalibration } from "./files/calibration-file.js";
export { loadMap, type LoadOptions } from "./files/load-map.js";
export { type Cloud, readCloud } from "./formats/read-cloud.js";
export { compose, invert, matrixFromPose, type Pose, poseFromMatrix, transformPoints } from "./geometry/pose.js";
export { type Quaternion, quaternionFromRotation, type Rotation, rotationFromQuaternion } from "./geometry/rotation.js";
export type { Points, Vec3 } from "./geometry/vector.js";
export { DEFAULT_SETTINGS } from "./settings/resolve.js";
export type { Objective, Search, Settings } from "./settings/settings.js";
