import type { Vec3 } from "../geometry/vector.js";
import type { Settings } from "./settings.js";
import {
  areaOrShare,
  number,
  numberList,
  oneOf,
  orAuto,
  trueOrFalse,
  type ValueKind,
  wholeNumber,
} from "./value-kinds.js";

export type SettingName = keyof Settings;

export interface Setting<T> {
  readonly group: "Where to search" | "The cost" | "The proof" | "The scan" | "The map" | "Resources";
  readonly description: string;
  readonly unit?: "m" | "deg" | "s" | "MB";
  readonly kind: ValueKind<T>;
  readonly default: T;
}

function isRegion(box: readonly number[]): boolean {
  return box[0] <= box[2] && box[1] <= box[3] && (box.length === 4 || (box.length === 6 && box[4] <= box[5]));
}

const DIRECTION = numberList<Vec3>(
  "three numbers x,y,z that are not all 0",
  (up) => up.length === 3 && up.some((x) => x !== 0),
);

/** The one table behind the flags, the ROS parameters, the library's options, the help and docs/settings.md. */
export const SETTINGS: { readonly [Name in SettingName]: Setting<Settings[Name]> } = {
  search: {
    group: "Where to search",
    description:
      "full is every position and rotation, upright is every position and yaw with a small tilt, planar is x, y and " +
      "yaw. auto is planar when map and scan are flat, upright when up is known, else full.",
    kind: oneOf("auto", "full", "upright", "planar"),
    default: "auto",
  },
  up: {
    group: "Where to search",
    description: "The vertical in the scan's frame. Without it, an explicit upright or planar search assumes 0,0,1.",
    kind: DIRECTION,
    default: undefined,
  },
  maxTiltDeg: {
    group: "Where to search",
    description:
      "How far up may lean from the map's z axis in an upright search. It is widened in a map that leans more.",
    unit: "deg",
    kind: number({ from: 0, to: 180 }),
    default: 2,
  },
  region: {
    group: "Where to search",
    description: "A box in the map that holds the sensor. Without it the certificate covers every position.",
    unit: "m",
    kind: numberList("min_x,min_y,max_x,max_y[,min_z,max_z] with no minimum above its maximum", isRegion),
    default: undefined,
  },
  yawDeg: {
    group: "Where to search",
    description: "Limits on yaw, counter-clockwise from the first to the second. 170,-170 is the 20 degrees about 180.",
    unit: "deg",
    kind: numberList("two numbers from,to", (yaw) => yaw.length === 2),
    default: undefined,
  },
  objective: {
    group: "The cost",
    description:
      "How squared distances to the map are averaged: truncated caps each at the cutoff, trimmed leaves out the " +
      "largest, l2 takes them as they are. rays is truncated, plus a charge for the map's surfaces where the sensor " +
      "saw through. auto is rays for a scan that is a view from its origin, else truncated.",
    kind: oneOf("auto", "rays", "truncated", "trimmed", "l2"),
    default: "auto",
  },
  cutoffM: {
    group: "The cost",
    description: "The distance beyond which a point counts as having no partner in the map.",
    unit: "m",
    kind: orAuto(number({ above: 0 })),
    default: "auto",
  },
  trim: {
    group: "The cost",
    description:
      "The share of the sample that the trimmed objective leaves out. min_inlier_fraction still counts the whole sample, so keep that under 1 - trim.",
    kind: orAuto(number({ from: 0, below: 1 })),
    default: 0,
  },
  sampleSize: {
    group: "The cost",
    description: "How many of the scan's points are searched with. auto is up to 256, spread evenly over its surfaces.",
    kind: orAuto(wholeNumber({ from: 1, to: 4096 })),
    default: "auto",
  },
  radiusM: {
    group: "The proof",
    description: "A pose that moves the sample's centroid farther than this is another place.",
    unit: "m",
    kind: orAuto(number({ above: 0 })),
    default: "auto",
  },
  radiusDeg: {
    group: "The proof",
    description: "A pose that is turned farther than this is another place.",
    unit: "deg",
    kind: number({ above: 0, to: 180 }),
    default: 10,
  },
  margin: {
    group: "The proof",
    description: "For unique, every other place must cost more than the reported pose by this share of its cost.",
    kind: number({ from: 0 }),
    default: 0.25,
  },
  lead: {
    group: "The proof",
    description:
      "For unique, every other place must also cost more by this share of the cutoff squared: about this share of the scan would have to change before another place won.",
    kind: orAuto(number({ from: 0, to: 1 })),
    default: "auto",
  },
  tolerance: {
    group: "The proof",
    description: "The gap between the bounds at which a pose is optimal: in m², or as a share of the upper bound.",
    kind: orAuto(areaOrShare),
    default: "auto",
  },
  refine: {
    group: "The proof",
    description: "End with a fit of all points, and keep it when the verdict and the tolerance still hold for it.",
    kind: trueOrFalse,
    default: true,
  },
  minInlierFraction: {
    group: "The scan",
    description:
      "The share of the sample that must lie on the map for a pose to fit. The lower it is, the likelier a scan from elsewhere fits. auto excuses returns that are hidden or beyond the map, and refuses rays through walls.",
    kind: orAuto(number({ from: 0, to: 1 })),
    default: "auto",
  },
  minRangeM: {
    group: "The scan",
    description: "Returns nearer to the sensor than this are ignored, such as those from the robot itself.",
    unit: "m",
    kind: number({ from: 0 }),
    default: 0,
  },
  maxRangeM: {
    group: "The scan",
    description: "Returns farther from the sensor than this are ignored.",
    unit: "m",
    kind: orAuto(number({ above: 0 })),
    default: "auto",
  },
  scanScale: {
    group: "The scan",
    description: "Metres in one unit of the scan: 0.001 for millimetres. Settings and results stay in metres.",
    kind: number({ above: 0 }),
    default: 1,
  },
  mapScale: {
    group: "The map",
    description: "Metres in one unit of the map: 0.3048 for feet. It takes effect when the map is loaded.",
    kind: number({ above: 0 }),
    default: 1,
  },
  mapUp: {
    group: "The map",
    description:
      "The vertical in the map's frame. Without it, it is found from the map's floors and walls. Where it leans by " +
      "more than max_tilt_deg, an upright search widens that limit to cover it.",
    kind: DIRECTION,
    default: undefined,
  },
  mapVoxelM: {
    group: "The map",
    description:
      "Only the first point in each cube of this side is kept. auto thins a raw map of every return, and drops a few " +
      "strays off a flat map's plane. 0 keeps every point. It takes effect when the map is loaded.",
    unit: "m",
    kind: orAuto(number({ from: 0 })),
    default: "auto",
  },
  mapSliceM: {
    group: "The map",
    description:
      "For a 2D laser in a 3D cloud: only the points whose z is between the first two numbers are kept, and laid flat " +
      "at the third or else midway. It takes effect when the map is loaded.",
    unit: "m",
    kind: numberList("low,high[,z] with low under high", (slice) => slice[0] < slice[1] && slice.length <= 3),
    default: undefined,
  },
  timeoutS: {
    group: "Resources",
    description: "The time for one scan. When it runs out, the best pose so far is reported with true bounds.",
    unit: "s",
    kind: number({ above: 0, to: 1_000_000 }),
    default: 10,
  },
  threads: {
    group: "Resources",
    description: "How many threads share a search. auto is one for each core.",
    kind: orAuto(wholeNumber({ from: 1, to: 256 })),
    default: "auto",
  },
  maxMemoryMb: {
    group: "Resources",
    description: "The memory for the map and its tables. Less makes the tables coarser, never the proof weaker.",
    unit: "MB",
    kind: wholeNumber({ from: 128 }),
    default: 2048,
  },
  seed: {
    group: "Resources",
    description: "Seeds the choice of the sample. One thread and one seed give one result.",
    kind: wholeNumber({ from: 0, to: 2 ** 32 - 1 }),
    default: 1,
  },
  solver: {
    group: "Resources",
    description: "fast is the tuned search. paper is Algorithms 1 and 2 of Go-ICP as published.",
    kind: oneOf("fast", "paper"),
    default: "fast",
  },
  paperDistances: {
    group: "Resources",
    description: "How the paper solver measures distances to the map: with a distance transform, or with the k-d tree.",
    kind: oneOf("transform", "kdtree"),
    default: "transform",
  },
};

export const SETTING_NAMES = Object.keys(SETTINGS) as readonly SettingName[];

/** The names in each group, in the table's order. */
export const SETTING_GROUPS: ReadonlyMap<string, readonly SettingName[]> = new Map(
  SETTING_NAMES.map((name) => SETTINGS[name].group).map((group) => [
    group,
    SETTING_NAMES.filter((name) => SETTINGS[name].group === group),
  ]),
);
