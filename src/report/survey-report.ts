import { counted, fixed } from "../core/certificate/figures.js";
import type { Localizer } from "../core/engine/localizer.js";
import { distance, type Vec3 } from "../core/geometry/vector.js";
import type { Stand, Survey } from "../robot/survey/survey.js";
import type { Stance, View } from "../robot/survey/view.js";
import type { Fact } from "./data.js";
import { mapLayers } from "./map-layers.js";
import { rounded } from "./shown-moment.js";
import type { ShownStand, SurveyData } from "./survey-data.js";
import { SURVEY_CAVEAT, surveyFacts, tallyLabels, verdictName, VIEW_MEANINGS } from "./survey-wording.js";

const placeText = (position: Vec3): string => `${position.map((metres) => fixed(metres, 2)).join(", ")} m`;
const headingText = (headingDeg: number): string => `${(Math.round(headingDeg) + 360) % 360}°`;

function viewFact(from: Vec3, { headingDeg, verdict, returnCount, lookAlikes, slides }: View): Fact {
  const lookAlike = (other: Stance): string =>
    `Also fits ${fixed(distance(from, other.position), 1)} m away, at ${placeText(other.position)}, facing ${headingText(other.headingDeg)}`;
  const lines = [
    `${verdictName(verdict)}, with ${counted(returnCount, "return")}`,
    ...(slides ? ["The pose can slide or turn and still fit, as along a corridor"] : []),
    ...lookAlikes.map(lookAlike),
  ];
  return [`Facing ${headingText(headingDeg)}`, lines.join("\n")];
}

function shownStand({ position, views }: Stand): ShownStand {
  const verdicts = new Set(views.map(({ verdict }) => verdictName(verdict)));
  return {
    position: rounded(position),
    label: `${placeText(position)}: ${[...verdicts].join(", ")}`,
    facts: views.map((view) => viewFact(position, view)),
    views: views.map(({ headingDeg, verdict, lookAlikes }) => ({
      headingDeg: Math.round(headingDeg),
      verdict,
      lookAlikes: lookAlikes.map((other) => ({
        position: rounded(other.position),
        headingDeg: Math.round(other.headingDeg),
      })),
    })),
  };
}

/** Takes at least one stand. The localizer must still be open. */
export function surveyReport(mapName: string, localizer: Localizer, survey: Survey): SurveyData {
  return {
    title: `Where a ${survey.sensor.kind} would be ambiguous in ${mapName}`,
    subtitle: `${counted(survey.stands.length, "stand")}, each searched for in the map of ${counted(localizer.map.pointCount, "point")}.`,
    up: "+z",
    map: mapLayers(localizer, []),
    summary: surveyFacts(survey),
    caveat: SURVEY_CAVEAT,
    legend: tallyLabels(survey).map(([verdict, label]) => ({ verdict, label, meaning: VIEW_MEANINGS[verdict] })),
    stands: survey.stands.map(shownStand),
  };
}
