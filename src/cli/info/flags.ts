// The flags of info's survey, and the refusal of every flag that would do nothing.
import { InputError } from "../../core/errors/input-error.js";
import { isBag } from "../../io/formats/bag/bag-files.js";
import type { Settings } from "../../core/settings/settings.js";
import { flagName } from "../../core/settings/spelling.js";
import { SETTING_NAMES, type SettingName } from "../../core/settings/table.js";
import { number, oneOf, REFUSED, type ValueKind, wholeNumber } from "../../core/settings/value-kinds.js";
import { type Sensor, SENSOR_KINDS, type SensorChoice, SENSORS } from "../../robot/survey/sensor.js";
import { type Flag, type Invocation } from "../command.js";
import { TOPIC_FLAG } from "../input-files.js";
import { REPORT_FLAG } from "../report-flag.js";

const MAX_STANDS = 5000;

const usual = (field: keyof Omit<Sensor, "kind">): string =>
  SENSOR_KINDS.map((kind) => `${SENSORS[kind][field]} for a ${kind}`).join(", ");

const SENSOR_FLAG: Flag = {
  name: "--sensor",
  value: "KIND",
  description: `laser, lidar or camera. Default: laser in a flat map, else lidar. Its range is --max-range-m, by default ${usual("rangeM")}.`,
};
const FOV_FLAG: Flag = {
  name: "--fov-deg",
  value: "DEG",
  description: `The sensor's view from side to side. A narrow one is tried at several headings. Default: ${usual("fovDeg")}.`,
};
export const HEIGHT_FLAG: Flag = {
  name: "--sensor-height-m",
  value: "M",
  description: `The sensor's height above the floor of a 3D map. Default: ${usual("heightM")}.`,
};
const STANDS_FLAG: Flag = {
  name: "--stands",
  value: "N",
  description:
    "How many places to try. Default: as many as half a minute allows. Unless --timeout-s is given, a scan gets 1 s in a flat map and 2 s in 3D.",
};
export const SURVEY_FLAGS: readonly Flag[] = [SENSOR_FLAG, FOV_FLAG, HEIGHT_FLAG, STANDS_FLAG];

const READING_SETTINGS: readonly SettingName[] = ["mapScale", "maxMemoryMb"];
/** They describe a real scan, and a survey makes its own. */
const SCAN_SETTINGS: readonly SettingName[] = ["scanScale", "up", "yawDeg"];

export interface SurveyRequest {
  readonly sensor: SensorChoice;
  readonly standCount?: number;
  readonly settings: Partial<Settings>;
}

function valueOf<T>({ flags }: Invocation, { name }: Flag, kind: ValueKind<T>): T | undefined {
  if (!flags.has(name)) return undefined;
  const value = kind.read(flags.get(name));
  if (value === REFUSED) throw new InputError(`${name} must be ${kind.accepts}, not ${flags.get(name)}.`);
  return value;
}

/** Nothing without --report. */
export async function surveyRequestOf(invocation: Invocation): Promise<SurveyRequest | undefined> {
  const { operands, flags, settings } = invocation;
  // A parameter file is written for the node, so only what was typed beside it can be a mistake.
  const typed = SETTING_NAMES.filter((name) => invocation.typed.has(flagName(name)));
  const ofScan = typed.find((name) => SCAN_SETTINGS.includes(name));
  if (ofScan) {
    const cure = ofScan === "scanScale" ? " For the file's unit, give --map-scale." : "";
    const why = "info searches only with level scans in metres that it makes itself, at every heading";
    throw new InputError(`${flagName(ofScan)} would do nothing: ${why}.${cure}`);
  }
  if (!flags.has(REPORT_FLAG.name)) {
    const flag = SURVEY_FLAGS.find(({ name }) => flags.has(name));
    if (flag) throw new InputError(`${flag.name} is for the survey of a map, so it needs --report FILE.html.`);
    const setting = typed.find((name) => !READING_SETTINGS.includes(name));
    if (!setting) return undefined;
    throw new InputError(
      `${flagName(setting)} is a setting of the search, and info searches only with --report FILE.html.`,
    );
  }
  if (operands.length > 1) throw new InputError(`--report draws one map, and ${operands.length} files were given.`);
  if (await isBag(operands[0])) throw new InputError(`${operands[0]}: it is a bag, and --report needs a map.`);
  if (flags.has(TOPIC_FLAG.name)) throw new InputError(`${TOPIC_FLAG.name} is for a bag, and --report needs a map.`);
  return {
    sensor: {
      kind: valueOf(invocation, SENSOR_FLAG, oneOf(...SENSOR_KINDS)),
      fovDeg: valueOf(invocation, FOV_FLAG, number({ above: 0, to: 360 })),
      heightM: valueOf(invocation, HEIGHT_FLAG, number({ above: 0 })),
      rangeM: settings.maxRangeM === "auto" ? undefined : settings.maxRangeM,
    },
    standCount: valueOf(invocation, STANDS_FLAG, wholeNumber({ from: 1, to: MAX_STANDS })),
    settings: Object.fromEntries(
      Object.entries(settings).filter(([name]) => !SCAN_SETTINGS.includes(name as SettingName)),
    ),
  };
}
