import { InputError } from "../errors/input-error.js";
import { parseSettings } from "./parse.js";
import type { Settings } from "./settings.js";
import { optionName, type Spelling } from "./spelling.js";
import { SETTING_NAMES, SETTINGS } from "./table.js";

export const DEFAULT_SETTINGS = Object.freeze(
  Object.fromEntries(SETTING_NAMES.map((name) => [name, SETTINGS[name].default])),
) as unknown as Settings;

/** What the library's calls take in the same record as the settings. */
const CALL_OPTIONS = new Set([
  "claim",
  "explains",
  "singleUse",
  "guesses",
  "onProgress",
  "onAnswer",
  "scansMerged",
  "scoresOnly",
  "selected",
  "signal",
  "store",
  "traceRays",
  "viewpoints",
]);

/** Refuses settings that are each allowed but contradict one another. */
export function checkCombinations(settings: Settings, spell: Spelling = optionName): void {
  const { objective, trim, minRangeM, maxRangeM } = settings;
  if (trim !== 0 && objective !== "trimmed") {
    throw new InputError(
      `${spell("trim")} ${trim} has no effect on the ${objective} objective. ` +
        `Set ${spell("objective")} to trimmed, or ${spell("trim")} to 0.`,
    );
  }
  if (objective === "rays" && settings.solver === "paper") {
    throw new InputError(
      `The paper's solver has no bound for rays. Set ${spell("objective")} to auto, or ${spell("solver")} to fast.`,
    );
  }
  const [leanX, leanY, upZ] = settings.mapUp ?? [0, 0, 1];
  if (settings.mapSliceM && (leanX !== 0 || leanY !== 0 || upZ < 0))
    throw new InputError(
      `${spell("mapSliceM")} cuts along z, and ${spell("mapUp")} says that z is not up. Level the map first.`,
    );
  if (maxRangeM !== "auto" && maxRangeM <= minRangeM) {
    throw new InputError(`${spell("maxRangeM")} (${maxRangeM}) must be above ${spell("minRangeM")} (${minRangeM}).`);
  }
}

/** `base` with `options` checked and laid over it. An undefined option keeps the base; an empty list lifts a limit. */
export function resolveSettings(options: Partial<Settings>, base: Settings = DEFAULT_SETTINGS): Settings {
  const given = Object.entries(options).filter(([key]) => !CALL_OPTIONS.has(key));
  const settings = { ...base, ...parseSettings(Object.fromEntries(given)) };
  checkCombinations(settings);
  return settings;
}
