import type { FollowState } from "../../robot/following/status.js";
import { mapAxes, type Vec3 } from "../../core/geometry/vector.js";
import type { ViewVerdict } from "../../robot/survey/view.js";
import { FULL_RESIDUAL, type Miss, type Outcome } from "../data.js";

export const INK = "#1c2533";
export const SOFT_INK = "#5b6678";
/** Red, green and blue, from 0 to 255. */
export const MAP_COLOUR: Vec3 = [62, 74, 94];

/** As in style.css. */
export const OUTCOME_COLOURS: Record<Outcome, string> = {
  unique: "#16803c",
  ambiguous: "#b86200",
  undecided: "#7048c8",
  no_match: "#c81e2c",
  failed: SOFT_INK,
};

/** As in drive/style.css. */
export const STATE_COLOURS: Record<FollowState, string> = {
  searching: SOFT_INK,
  confirming: OUTCOME_COLOURS.ambiguous,
  tracking: OUTCOME_COLOURS.unique,
  off_map: OUTCOME_COLOURS.undecided,
};

/** As in survey/style.css. */
export const VIEW_COLOURS: Record<ViewVerdict, string> = { ...OUTCOME_COLOURS, too_little_in_view: "#9aa4b4" };

/** None is on the ramp of the residuals. */
export const MISS_COLOURS: Record<Miss, string> = { throughWall: "#c4169c", hidden: "#7a4410", unknown: "#0d6b66" };

/** Evenly spaced from no residual to the cutoff. Yellow is half of it, where a point stops being an inlier. */
const RAMP: readonly Vec3[] = [
  [28, 80, 220],
  [18, 175, 190],
  [240, 190, 20],
  [240, 115, 25],
  [210, 28, 45],
];

export const RAMP_CSS = `linear-gradient(to right, ${RAMP.map((stop) => `rgb(${stop.join()})`).join()})`;

export const RESIDUAL_COLOURS = Array.from({ length: FULL_RESIDUAL + 1 }, (_, residual) => {
  const place = ((RAMP.length - 1) * residual) / FULL_RESIDUAL;
  const [below, above] = [RAMP[Math.floor(place)], RAMP[Math.ceil(place)]];
  return mapAxes((channel) => below[channel] + (place % 1) * (above[channel] - below[channel]));
});
