// The fields of results. A shape is a `typeof` name, a class, `[shape]` for a list that is not empty, a longer list
// for a tuple, or a record of shapes.
const numbers = (count) => Array(count).fill("number");
const each = (shape, names) => Object.fromEntries(names.split(" ").map((name) => [name, shape]));

const VECTOR = numbers(3);
const POSE = { rotation: numbers(9), translation: VECTOR };
const MATRIX = Array(4).fill(numbers(4));
const SLIDES = [{ kind: "string", direction: VECTOR }];

export const MAP_INFO = {
  ...each("number", "pointCount spacingM memoryMb"),
  min: VECTOR,
  max: VECTOR,
  isFlat: "boolean",
  hash: "string",
};
export const BOUNDS_AT = each("number", "seconds upperBound lowerBound");
export const FIT = each("number", "inlierFraction inlierDistanceM rmseM");

export const RESULT = {
  ...each("string", "verdict reason"),
  mapFromScan: POSE,
  certificate: {
    ...each("string", "search objective mapHash"),
    ...each("number", "cutoffM trim sampleSize upperBound lowerBound gap tolerance radiusM radiusDeg"),
    ...each("number", "positionRadiusM rivalLowerBound margin bar scansMerged"),
    optimal: "boolean",
    pivot: VECTOR,
    domain: {},
  },
  fit: FIT,
  covariance: numbers(36),
  refined: "boolean",
  alternatives: Array,
  slides: Array,
  seconds: each("number", "toPose toVerdict total"),
  history: [BOUNDS_AT],
  sample: Float64Array,
};
export const RIVALS = { alternatives: [{ mapFromScan: POSE, cost: "number" }], slides: SLIDES };

const UNCERTAINTY = { positionM: VECTOR, rotationDeg: VECTOR };
export const CALIBRATION = {
  ...RESULT,
  parentFromChild: POSE,
  ...each("boolean", "accepted lacksOnlyProof"),
  ...each("number", "overlap freeSpaceConflict"),
  uncertainty: UNCERTAINTY,
  clouds: each(Object.getPrototypeOf(Float32Array), "parent child"),
};

const JSON_CERTIFICATE = {
  ...each("string", "search objective map_hash"),
  ...each("number", "cutoff_m trim sample_size upper_bound lower_bound gap tolerance radius_m radius_deg"),
  ...each("number", "position_radius_m rival_lower_bound margin bar scans_merged"),
  optimal: "boolean",
  pivot: VECTOR,
  domain: {},
};
export const CALIBRATION_RECORD = {
  sensors: { ...each("string", "parentFrame childFrame"), parentFromChild: POSE },
  verdict: "string",
  ...each("number", "overlap rmseM"),
  uncertainty: UNCERTAINTY,
  certificate: JSON_CERTIFICATE,
};

const JSON_SEARCH = {
  ...each("string", "verdict reason"),
  certificate: JSON_CERTIFICATE,
  fit: each("number", "inlier_fraction inlier_distance_m rmse_m"),
  alternatives: Array,
  seconds: each("number", "to_pose to_verdict total"),
  covariance: numbers(36),
  refined: "boolean",
  slides: Array,
  history: [each("number", "seconds upper_bound lower_bound")],
};
export const JSON_RESULT = { ...JSON_SEARCH, map_from_scan: MATRIX };
export const JSON_AUDIT = { sample: [VECTOR] };
export const JSON_RIVALS = { alternatives: [{ map_from_scan: MATRIX, cost: "number" }], slides: SLIDES };
export const JSON_LOCATE = { ...JSON_RESULT, scan: "string" };
export const JSON_LOCATE_BAG = {
  ...JSON_LOCATE,
  ...each("string", "topic frame_id"),
  stamp: "number",
  map_from_base: MATRIX,
};

const JSON_LINK = { ...each("string", "parent_frame child_frame"), parent_from_child: MATRIX };
export const JSON_CALIBRATE = {
  ...JSON_SEARCH,
  ...JSON_LINK,
  ...each("string", "equation static_transform_publisher urdf_origin"),
  accepted: "boolean",
  ...each("number", "overlap free_space_conflict"),
  uncertainty: { position_m: VECTOR, rotation_deg: VECTOR },
  root_link: { ...JSON_LINK, replaces: "boolean" },
};

export const JSON_INFO = {
  ...each("string", "file format"),
  ...each("number", "points dropped at_origin"),
  min: VECTOR,
  max: VECTOR,
  warnings: Array,
};
export const JSON_INFO_BAG = {
  ...JSON_INFO,
  ...each("string", "topic frame_id"),
  topics: [{ ...each("string", "name type"), messages: "number" }],
};
export const JSON_PREPARE = {
  ...each("string", "file map_hash tables"),
  ...each("number", "points spacing_m memory_mb"),
  was_prepared: "boolean",
};
