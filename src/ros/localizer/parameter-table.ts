import { HEIGHT_BAND, type HeightBand } from "../../core/settings/height-band.js";
import { RECOVERY_RULES, type RecoveryRules } from "../../robot/following/rules.js";
import { number, oneOf, REFUSED, trueOrFalse, type ValueKind, wholeNumber } from "../../core/settings/value-kinds.js";
import { COMMON_PARAMETERS, type CommonParameters, type ParameterTable, text } from "../parameters/parameters.js";

export interface LocalizerParameters extends CommonParameters, RecoveryRules, HeightBand {
  readonly map: string;
  readonly mode: "every_scan" | "recover" | "track" | "on_request";
  readonly accept: "unique" | "fits" | "any";
  readonly globalFrameId: string;
  readonly odomFrameId: string;
  readonly baseFrameId: string;
  readonly tfBroadcast: boolean;
  readonly transformTolerance: number;
  readonly poseFile: string;
  readonly locateQueueSize: number;
  /** Topics, with a space between them. */
  readonly otherSensors: string;
  readonly priorGrowthMps: number;
  readonly mapProjectorInfo: string;
  readonly clearCostmaps: boolean;
  readonly managed: boolean;
}

export const followsRobot = ({ mode }: Pick<LocalizerParameters, "mode">): boolean =>
  mode === "recover" || mode === "track";

export const otherTopicsOf = ({ otherSensors }: LocalizerParameters): string[] =>
  otherSensors.split(" ").filter(Boolean);

const frame = text("a frame's name", (name) => name !== "");

const topics: ValueKind<string> = {
  accepts: "topics, as a list or with commas or spaces between them",
  read(value) {
    const listed = Array.isArray(value) ? value.join(" ") : value;
    const names = typeof listed === "string" ? listed.split(/[\s,[\]'"]+/).filter(Boolean) : [""];
    return names.every((name) => /^(~?\/)?[a-z_]\w*(\/[a-z_]\w*)*$/i.test(name)) ? names.join(" ") : REFUSED;
  },
};

export const LOCALIZER_PARAMETERS: ParameterTable<LocalizerParameters> = {
  map: {
    description: "The map's file or folder. Empty takes the map from the topic map or map_points.",
    kind: text("a path"),
    default: "",
  },
  mode: {
    description:
      "every_scan searches each scan, recover resets the robot's own localizer when it is lost, " +
      "track replaces that localizer, and on_request waits for the services.",
    kind: oneOf("every_scan", "recover", "track", "on_request"),
    default: "every_scan",
  },
  accept: {
    description:
      "Which results go to ~/pose: unique is those with a proof, fits is every pose that fits, any is all of them. " +
      "In track mode only tracked poses do.",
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
    description:
      "Send the transform from the map to the odometry. Leave it off beside AMCL or an EKF that sends it. " +
      "track mode always sends it.",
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
    description:
      "In recover and track mode, the share of a scan's rays that must agree with our pose. " +
      "In recover mode, also the share that must lie on the map after a refit from the robot's believed pose.",
    kind: number({ from: 0, to: 1 }),
    default: RECOVERY_RULES.minTrackingFraction,
  },
  lostAfterS: {
    description:
      "In recover and track mode, how many seconds our pose may fail to fit before a search. " +
      "In recover mode, also how long the believed pose may before it is reset.",
    kind: number({ from: 0 }),
    default: RECOVERY_RULES.lostAfterS,
  },
  seedPeriodS: {
    description:
      "In recover mode, the seconds before initialpose is repeated. " +
      "They double, up to 30, until the believed pose agrees.",
    kind: number({ above: 0 }),
    default: RECOVERY_RULES.seedPeriodS,
  },
  seedStandingS: {
    description: "How many seconds the robot must have stood before initialpose is sent.",
    kind: number({ from: 0 }),
    default: RECOVERY_RULES.seedStandingS,
  },
  clearCostmaps: {
    description: "Clear Nav2's costmaps once a seed is taken, or in track mode once the pose has jumped.",
    kind: trueOrFalse,
    default: false,
  },
  otherSensors: {
    description: "The topics of further sensors, whose scans are merged into each scan on points or scan.",
    kind: topics,
    default: "",
    readOnly: true,
  },
  priorGrowthMps: {
    description: "How fast the box about a prior widens with its age, in metres a second: the robot's top speed.",
    kind: number({ from: 0, to: 1000 }),
    default: 2,
  },
  mapProjectorInfo: {
    description: "Autoware's map_projector_info.yaml. With it, a NavSatFix on the topic fix is a prior.",
    kind: text("a path, or empty"),
    default: "",
    readOnly: true,
  },
  managed: {
    description: "Be a lifecycle node, which loads its map when it is configured and works while it is active.",
    kind: trueOrFalse,
    default: false,
    readOnly: true,
  },
  poseFile: {
    description:
      "In recover and track mode, where the last tracked pose is kept for the next start. " +
      "auto is a file named for the node in the ROS home folder, and none keeps nothing.",
    kind: text("a path, auto or none"),
    default: "auto",
    readOnly: true,
  },
  locateQueueSize: {
    description: "How many calls of ~/locate may be open at once. Further ones are refused.",
    kind: wholeNumber({ from: 1, to: 256 }),
    default: 8,
  },
  ...COMMON_PARAMETERS,
};
