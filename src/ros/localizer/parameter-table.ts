import { HEIGHT_BAND, type HeightBand } from "../../follow/floor.js";
import { RECOVERY_RULES, type RecoveryRules } from "../../recovery/recovery.js";
import { number, oneOf, trueOrFalse, wholeNumber } from "../../settings/value-kinds.js";
import { COMMON_PARAMETERS, type CommonParameters, type ParameterTable, text } from "../parameters/parameters.js";

export interface LocalizerParameters extends CommonParameters, RecoveryRules, HeightBand {
  readonly map: string;
  readonly mode: "every_scan" | "recover" | "on_request";
  readonly accept: "unique" | "fits" | "any";
  readonly globalFrameId: string;
  readonly odomFrameId: string;
  readonly baseFrameId: string;
  readonly tfBroadcast: boolean;
  readonly transformTolerance: number;
  readonly locateQueueSize: number;
}

const frame = text("a frame's name", (name) => name !== "");

export const LOCALIZER_PARAMETERS: ParameterTable<LocalizerParameters> = {
  map: {
    description: "The map's file or folder. Empty takes the map from the topic map or map_points.",
    kind: text("a path"),
    default: "",
  },
  mode: {
    description: "When to search: every_scan, recover (when the robot's own pose stops fitting) or on_request.",
    kind: oneOf("every_scan", "recover", "on_request"),
    default: "every_scan",
  },
  accept: {
    description:
      "Which results go to ~/pose: unique is those with a proof, fits is every pose that fits, any is all of them.",
    kind: oneOf("unique", "fits", "any"),
    default: "unique",
  },
  globalFrameId: { description: "The map's frame.", kind: frame, default: "map", readOnly: true },
  odomFrameId: {
    description: "The odometry's frame. When TF joins it to the sensor, its z axis is the vertical.",
    kind: frame,
    default: "odom",
  },
  baseFrameId: {
    description: "The frame whose pose is published. Empty means the sensor's own.",
    kind: text("a frame's name, or empty"),
    default: "",
  },
  tfBroadcast: {
    description: "Send the transform from the map to the odometry. Leave it off beside AMCL or an EKF that sends it.",
    kind: trueOrFalse,
    default: false,
  },
  transformTolerance: {
    description: "How many seconds ahead that transform is dated.",
    kind: number({ from: 0, to: 5 }),
    default: 1,
  },
  minHeightM: {
    description: "Against a flat map, a cloud's points lower than this above the base are left out.",
    kind: number({ from: -100, to: 100 }),
    default: HEIGHT_BAND.minHeightM,
  },
  maxHeightM: {
    description: "Against a flat map, a cloud's points higher than this above the base are left out.",
    kind: number({ from: -100, to: 100 }),
    default: HEIGHT_BAND.maxHeightM,
  },
  minTrackingFraction: {
    description: "In recover mode, the share of a scan that must lie on the map at the robot's believed pose.",
    kind: number({ from: 0, to: 1 }),
    default: RECOVERY_RULES.minTrackingFraction,
  },
  lostAfterS: {
    description: "In recover mode, how many seconds the believed pose may fail to fit before a search.",
    kind: number({ from: 0 }),
    default: RECOVERY_RULES.lostAfterS,
  },
  seedPeriodS: {
    description: "In recover mode, the seconds between repeats of initialpose until the believed pose agrees.",
    kind: number({ above: 0 }),
    default: RECOVERY_RULES.seedPeriodS,
  },
  locateQueueSize: {
    description: "How many calls of ~/locate may be open at once. Further ones are refused.",
    kind: wholeNumber({ from: 1, to: 256 }),
    default: 8,
  },
  ...COMMON_PARAMETERS,
};
