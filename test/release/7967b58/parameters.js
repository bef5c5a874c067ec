// Settings, parameters and launch arguments, spelt as in a parameter file.

/** Their names are pinned and their defaults are not: a better default corrects wrong results. */
export const FREE_DEFAULTS = ["objective", "min_inlier_fraction"];

/** Each setting with its default. */
export const SETTINGS = {
  ...{ search: "auto", up: "none", max_tilt_deg: 2, region: "none", yaw_deg: "none" },
  ...{ objective: "truncated", cutoff_m: "auto", trim: 0, sample_size: "auto" },
  ...{ radius_m: "auto", radius_deg: 10, margin: 0.25, tolerance: "auto", refine: true },
  ...{ min_inlier_fraction: 0.8, min_range_m: 0, max_range_m: "auto", scan_scale: 1, map_scale: 1 },
  ...{ timeout_s: 10, threads: "auto", max_memory_mb: 2048, seed: 1, solver: "fast", paper_distances: "transform" },
};

/** With the defaults, these hold every word and kind of value that a setting takes. Each is valid as a whole. */
export const OTHER_SETTINGS = [
  {
    ...{ search: "upright", up: [0, 0, 1], max_tilt_deg: 3.5, region: [-2, -1, 2, 1, -0.5, 0.5], yaw_deg: [-10, 90] },
    ...{ objective: "trimmed", cutoff_m: 0.25, trim: 0.125, sample_size: 32 },
    ...{ radius_m: 0.75, radius_deg: 12.5, margin: 0.5, tolerance: 0.001, refine: false },
    ...{ min_inlier_fraction: 0.5, min_range_m: 0.25, max_range_m: 30.5, timeout_s: 0.25, threads: 1, seed: 7 },
  },
  { search: "planar", region: [-2, -1, 2, 1], objective: "trimmed", trim: "auto", tolerance: "50%", timeout_s: 0.25 },
  { search: "full", objective: "l2", trim: 0, solver: "paper", paper_distances: "kdtree", timeout_s: 0.25 },
];

export const LOCALIZER = {
  ...SETTINGS,
  ...{ map: "", mode: "every_scan", accept: "unique", use_sim_time: false, locate_queue_size: 8 },
  ...{ global_frame_id: "map", odom_frame_id: "odom", base_frame_id: "", tf_broadcast: false, transform_tolerance: 1 },
  ...{ min_height_m: 0.15, max_height_m: 0.65, min_tracking_fraction: 0.8, lost_after_s: 2, seed_period_s: 1 },
};

/** What can be set while the node runs. */
export const OTHER_LOCALIZER = [
  {
    ...{ mode: "recover", accept: "fits", use_sim_time: true, locate_queue_size: 256, scan_scale: 0.001 },
    ...{ odom_frame_id: "wheels", base_frame_id: "chassis", tf_broadcast: true, transform_tolerance: 0.5 },
    ...{ min_height_m: -0.5, max_height_m: 2, min_tracking_fraction: 0.5, lost_after_s: 0.5, seed_period_s: 2.5 },
  },
  { mode: "on_request", accept: "any", map_scale: 0.3048 },
];

export const CALIBRATOR = {
  ...SETTINGS,
  ...{ timeout_s: 30, use_sim_time: false, child_file: "", parent_frame_id: "", child_frame_id: "" },
  ...{ frames: 5, captures: 1, capture_timeout_s: 15, accept: "fits", free_space: true },
  ...{ output: "calibration.yaml", merged: "", overwrite: false, tf_broadcast: false, load: "" },
};

export const OTHER_CALIBRATOR = [
  {
    ...{ use_sim_time: true, parent_frame_id: "front", child_frame_id: "side", frames: 100, captures: 3 },
    ...{ capture_timeout_s: 2.5, accept: "unique", free_space: false, overwrite: true, tf_broadcast: true },
  },
];

/** Those that read as integers. Every other number reads as a double. */
export const WHOLE_NUMBERS = [
  ...["sample_size", "threads", "max_memory_mb", "seed"],
  ...["locate_queue_size", "frames", "captures"],
];

const RELOCALIZE = [
  ...Object.keys(LOCALIZER),
  ...["points", "scan", "imu", "map_topic", "map_points", "initialpose", "tf", "tf_static", "namespace", "params_file"],
];
export const LAUNCH_ARGUMENTS = {
  "relocalize.launch.xml": RELOCALIZE,
  "recover.launch.xml": RELOCALIZE,
  "calibrate_rgbd.launch.xml": [...Object.keys(CALIBRATOR), "parent", "child", "namespace"],
};
