// What the page of a survey is given, as JSON. Positions are the sensor's, in the map's frame.
import type { Vec3 } from "../core/geometry/vector.js";
import type { Stance, ViewVerdict } from "../robot/survey/view.js";
import type { Fact, PageData } from "./data.js";

export interface ShownView {
  readonly headingDeg: number;
  readonly verdict: ViewVerdict;
  readonly lookAlikes: readonly Stance[];
}

export interface ShownStand {
  readonly position: Vec3;
  readonly label: string;
  readonly facts: readonly Fact[];
  readonly views: readonly ShownView[];
}

export interface SurveyData extends PageData {
  readonly summary: readonly Fact[];
  readonly caveat: string;
  readonly legend: readonly { readonly verdict: ViewVerdict; readonly label: string; readonly meaning: string }[];
  readonly stands: readonly ShownStand[];
}
