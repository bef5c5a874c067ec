import { oneOf } from "../../settings/value-kinds.js";
import { COMMON_PARAMETERS, type CommonParameters, type ParameterTable, text } from "../parameters/parameters.js";

export interface LocalizerParameters extends CommonParameters {
  readonly map: string;
  readonly accept: "unique" | "fits" | "any";
  readonly globalFrameId: string;
  readonly odomFrameId: string;
  readonly baseFrameId: string;
}

const frame = text("a frame's name", (name) => name !== "");

export const LOCALIZER_PARAMETERS: ParameterTable<LocalizerParameters> = {
  map: { description: "The map's file or folder.", kind: text("a path"), default: "", readOnly: true },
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
  ...COMMON_PARAMETERS,
};
