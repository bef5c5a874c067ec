// What `follow` is asked to do. A flag that is also one of the node's parameters may come from --config.
import { InputError } from "../../core/errors/input-error.js";
import { checkHeightBand, HEIGHT_BAND, type HeightBand } from "../../core/settings/height-band.js";
import { type FollowRules, RECOVERY_RULES } from "../../robot/following/rules.js";
import { flagName, parameterName } from "../../core/settings/spelling.js";
import { number, type Range, REFUSED, type ValueKind } from "../../core/settings/value-kinds.js";
import { CONFIG_FLAG, type Flag, type Invocation } from "../command.js";
import { TOPIC_FLAG } from "../input-files.js";
import { HEIGHT_FLAGS } from "../locate/flat-view.js";
import { REPORT_FLAG } from "../report-flag.js";

export interface Span {
  readonly startS: number;
  readonly durationS: number;
}

export interface WantedFrames {
  /** Empty for the sensor itself, and absent for the usual names. */
  readonly base?: string;
  /** A flag's frame is never replaced by the sensor's. A file's is, since it may have been written for another robot. */
  readonly insistsOnBase: boolean;
  readonly odom: string;
}

export interface Request {
  readonly span: Span;
  readonly frames: WantedFrames;
  readonly rules: FollowRules & HeightBand;
}

export const FOLLOW_FLAGS: readonly Flag[] = [
  { name: "--start-s", value: "S", description: "Wake up this many seconds after the bag's first scan. Default: 0." },
  { name: "--duration-s", value: "S", description: "Stop this many seconds after that. Default: at the bag's end." },
  { name: "--json", description: "Print one line of JSON for each scan." },
  { name: "--tum", value: "FILE", description: "Write the tracking poses as a TUM trajectory." },
  REPORT_FLAG,
  TOPIC_FLAG,
  {
    name: "--base-frame-id",
    value: "FRAME",
    description: "The frame that is followed. Default: base_link, base_footprint or the sensor's, as TF allows.",
  },
  { name: "--odom-frame-id", value: "FRAME", description: "The odometry's frame. Default: odom." },
  ...HEIGHT_FLAGS,
  {
    name: "--min-tracking-fraction",
    value: "SHARE",
    description: `The least share of a scan's rays that must agree with a pose. Default: ${RECOVERY_RULES.minTrackingFraction}.`,
  },
  {
    name: "--lost-after-s",
    value: "S",
    description: `How long a pose may fail to fit before a search. Default: ${RECOVERY_RULES.lostAfterS}.`,
  },
];

export const FOLLOW_PARAMETERS = [
  "baseFrameId",
  "odomFrameId",
  "minHeightM",
  "maxHeightM",
  "minTrackingFraction",
  "lostAfterS",
].map(parameterName);

const frame = (mayBeEmpty: boolean): ValueKind<string> => ({
  accepts: "a frame's name",
  read: (value) => (typeof value === "string" && (mayBeEmpty || value !== "") ? value : REFUSED),
});

export function requestOf({ flags, parameters = {} }: Invocation): Request {
  const given = <T>(name: string, kind: ValueKind<T>): T | undefined => {
    const [flag, parameter] = [flagName(name), parameterName(name)];
    const value = flags.get(flag) ?? parameters[parameter];
    const read = value === undefined ? undefined : kind.read(value);
    if (read !== REFUSED) return read;
    const source = flags.has(flag) ? flag : `${flags.get(CONFIG_FLAG.name)}: ${parameter}`;
    const shown = typeof value === "object" && value !== null ? "a list or a mapping" : JSON.stringify(value);
    throw new InputError(`${source} must be ${kind.accepts}, not ${shown}.`);
  };
  const numberIn = (range: Range, name: string, byDefault: number): number => given(name, number(range)) ?? byDefault;
  const rules = {
    minTrackingFraction: numberIn({ from: 0, to: 1 }, "minTrackingFraction", RECOVERY_RULES.minTrackingFraction),
    lostAfterS: numberIn({ from: 0 }, "lostAfterS", RECOVERY_RULES.lostAfterS),
    minHeightM: numberIn({ from: -100, to: 100 }, "minHeightM", HEIGHT_BAND.minHeightM),
    maxHeightM: numberIn({ from: -100, to: 100 }, "maxHeightM", HEIGHT_BAND.maxHeightM),
  };
  checkHeightBand(rules, flagName);
  return {
    span: { startS: numberIn({ from: 0 }, "startS", 0), durationS: numberIn({ above: 0 }, "durationS", Infinity) },
    frames: {
      base: given("baseFrameId", frame(true)),
      insistsOnBase: flags.has("--base-frame-id"),
      odom: given("odomFrameId", frame(false)) ?? "odom",
    },
    rules,
  };
}
