import type { LocateResult } from "../../core/certificate/result.js";
import { InputError } from "../../core/errors/input-error.js";
import type { Points } from "../../core/geometry/vector.js";
import { checkHeightBand, HEIGHT_BAND, type HeightBand } from "../../core/settings/height-band.js";
import { resolveSettings } from "../../core/settings/resolve.js";
import type { Settings } from "../../core/settings/settings.js";
import { optionName } from "../../core/settings/spelling.js";
import type { RobotScan } from "./robot-scan.js";
import { type FollowRules, RECOVERY_RULES } from "./rules.js";

/** A search that a follower ran. Its points are the trail's, in the frame of the newest scan among them. */
export interface FollowSearch {
  readonly scan: RobotScan;
  readonly points: Points;
  readonly result: LocateResult;
}

export interface SearchHooks {
  /** Gets each search as soon as its pose and verdict are final, unless they were no longer wanted. */
  readonly onAnswer?: (search: FollowSearch) => void;
  /** Gets the same searches once they have ended, with their last bounds. */
  readonly onSearch?: (search: FollowSearch) => void;
  /** Gets the error of a search that failed. Without it, the next call of `observe` throws that error. */
  readonly onSearchError?: (error: unknown) => void;
}

/** The settings are those of its searches, laid over the map's own. */
export interface FollowOptions extends Partial<Settings>, Partial<FollowRules>, Partial<HeightBand>, SearchHooks {}

export interface Configuration {
  readonly settings: Settings;
  readonly rules: FollowRules;
  readonly band: HeightBand;
}

function checkRange(name: string, value: number, from: number, to: number): void {
  if (typeof value === "number" && value >= from && value <= to) return;
  throw new InputError(`${name} must be a number from ${from}${to < Infinity ? ` to ${to}` : ""}, not ${value}.`);
}

export function configurationOf(options: FollowOptions, mapSettings: Settings): Configuration {
  const {
    minTrackingFraction = RECOVERY_RULES.minTrackingFraction,
    lostAfterS = RECOVERY_RULES.lostAfterS,
    minHeightM = HEIGHT_BAND.minHeightM,
    maxHeightM = HEIGHT_BAND.maxHeightM,
    ...rest
  } = options;
  checkRange("minTrackingFraction", minTrackingFraction, 0, 1);
  checkRange("lostAfterS", lostAfterS, 0, Infinity);
  const band = { minHeightM, maxHeightM };
  checkHeightBand(band, optionName);
  const given = Object.entries(rest).filter(([key]) => !["onAnswer", "onSearch", "onSearchError"].includes(key));
  return {
    settings: resolveSettings(Object.fromEntries(given), mapSettings),
    rules: { minTrackingFraction, lostAfterS },
    band,
  };
}
