import { ACCEPT, type Accept, DEFAULT_ACCEPT } from "../../calibration/accept.js";
import { DEFAULT_FRAMES } from "../../calibration/frame-collector.js";
import { MAX_STRETCH_S } from "../../calibration/motion/stretch.js";
import { RIG_SIZE } from "../../calibration/rig/size-kind.js";
import { number, REFUSED, trueOrFalse, type ValueKind, wholeNumber } from "../../core/settings/value-kinds.js";
import { COMMON_PARAMETERS, type CommonParameters, type ParameterTable, text } from "../parameters/parameters.js";

export interface CalibratorParameters extends CommonParameters {
  readonly childFile: string;
  readonly parentFrameId: string;
  readonly childFrameId: string;
  /** These three are lists, with a space between the entries. */
  readonly rigTopics: string;
  readonly rig: string;
  readonly rigCameraInfos: string;
  readonly rigSizeM: number | "auto";
  readonly frames: number;
  readonly captures: number;
  readonly captureTimeoutS: number;
  readonly motionS: number;
  readonly accept: Accept;
  readonly freeSpace: boolean;
  readonly output: string;
  readonly merged: string;
  readonly overwrite: boolean;
  readonly tfBroadcast: boolean;
  readonly load: string;
}

export const entriesOf = (list: string): string[] => list.split(" ").filter(Boolean);

function listOf(what: string, entry: RegExp): ValueKind<string> {
  return {
    accepts: `${what}, as a list or with commas or spaces between them`,
    read(value) {
      const listed = Array.isArray(value) ? value.join(" ") : value;
      const entries = typeof listed === "string" ? listed.split(/[\s,[\]'"]+/).filter(Boolean) : [""];
      return entries.every((each) => entry.test(each)) ? entries.join(" ") : REFUSED;
    },
  };
}

const topics = { kind: listOf("topics", /^(~?\/)?[a-z_]\w*(\/[a-z_]\w*)*$/i), default: "", readOnly: true };
const path = { kind: text("a path, or empty"), default: "", readOnly: true };
const frame = { kind: text("a frame's name, or empty"), default: "" };

export const CALIBRATOR_PARAMETERS: ParameterTable<CalibratorParameters> = {
  childFile: { ...path, description: "A file with the child's points, in place of the topic child." },
  parentFrameId: { ...frame, description: "The parent's frame. Empty takes that of its messages." },
  childFrameId: { ...frame, description: "The child's frame. Empty takes that of its messages." },
  rigTopics: {
    ...topics,
    description: "The topics of three or more sensors, the parent's first, in place of parent and child.",
  },
  rig: {
    description: "Their frames. Empty takes those of their messages.",
    kind: listOf("frames' names", /./),
    default: "",
    readOnly: true,
  },
  rigCameraInfos: {
    ...topics,
    description: "A CameraInfo topic for each, when those are not beside the depth images.",
  },
  rigSizeM: {
    description:
      "The child is within this many metres of the parent along each axis. auto takes a size that holds what is found.",
    kind: RIG_SIZE,
    default: "auto",
  },
  frames: {
    description: "How many messages of each topic make one capture.",
    kind: wholeNumber({ from: 1, to: 100 }),
    default: DEFAULT_FRAMES,
  },
  captures: {
    description: "In how many places the rig is captured. A call of ~/capture starts each after the first.",
    kind: wholeNumber({ from: 1, to: 100 }),
    default: 1,
  },
  captureTimeoutS: {
    description: "How long a capture waits for its messages.",
    kind: number({ above: 0, to: 1_000_000 }),
    default: 15,
  },
  motionS: {
    description: "For views that never overlap: how long to record the moving rig. 0 is for a rig that stands still.",
    kind: number({ from: 0, to: MAX_STRETCH_S }),
    default: 0,
    readOnly: true,
  },
  accept: {
    description: "unique saves only what is proved. fits also saves what passed every check.",
    kind: ACCEPT,
    default: DEFAULT_ACCEPT.saving,
  },
  freeSpace: {
    description: "Turn it off for clouds whose origin is not where their sensor stood.",
    kind: trueOrFalse,
    default: true,
  },
  output: { ...path, description: "Where the calibration is saved, as YAML.", default: "calibration.yaml" },
  merged: { ...path, description: "Where the clouds are saved, in the parent's frame, as PCD." },
  overwrite: { description: "Replace those files when they exist.", kind: trueOrFalse, default: false },
  tfBroadcast: {
    description: "Keep running, and publish the transform on /tf_static.",
    kind: trueOrFalse,
    default: false,
  },
  load: { ...path, description: "A saved calibration to publish on /tf_static, in place of calibrating." },
  ...COMMON_PARAMETERS,
  // A rig is calibrated once, so the proof is worth waiting for.
  timeoutS: { ...COMMON_PARAMETERS.timeoutS, default: 30 },
};
