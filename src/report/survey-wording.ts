// A survey in plain words, for the terminal and the page alike.
import { counted, figure, fixed } from "../core/certificate/figures.js";
import { headingCountOf, type Sensor } from "../robot/survey/sensor.js";
import { type Survey, tallyOf } from "../robot/survey/survey.js";
import type { ViewVerdict } from "../robot/survey/view.js";
import type { Fact } from "./data.js";

export const SURVEY_CAVEAT =
  "These scans were made from the map itself, and are kinder than real ones: nothing has moved, nobody is about, and " +
  "all that is seen is mapped. Expect a real sensor to be ambiguous in more places.";

export const VIEW_MEANINGS: Record<ViewVerdict, string> = {
  unique: "no other pose fits as well",
  ambiguous: "another pose fits about as well",
  undecided: "neither was proved in the time",
  too_little_in_view: "too few rays meet the map to search",
};

const ENDINGS: Record<Survey["endedBy"], string> = {
  count: "",
  time: "; --stands N takes more",
  full: "; the map has no room for more",
  interrupt: "; interrupted",
};

export const verdictName = (verdict: ViewVerdict): string => verdict.replaceAll("_", " ");

export function describeSensor({ kind, fovDeg, verticalFovDeg, rangeM, heightM, noiseM }: Sensor): string {
  return [
    kind,
    verticalFovDeg > 0 ? `${fovDeg}° by ${verticalFovDeg}°` : `${fovDeg}° in one plane`,
    `to ${rangeM} m`,
    ...(heightM === undefined ? [] : [`${heightM} m above the floor`]),
    `with ${noiseM} m of noise`,
  ].join(", ");
}

/** Each verdict with its count and share of the scans. */
export function tallyLabels({ stands, sensor }: Survey): [verdict: ViewVerdict, label: string][] {
  const scanCount = stands.length * headingCountOf(sensor);
  return tallyOf(stands).map(([verdict, count]) => [
    verdict,
    `${count.toLocaleString("en")} ${verdictName(verdict)} (${fixed((100 * count) / scanCount, 0)}%)`,
  ]);
}

/** Takes at least one stand. */
export function surveyFacts(survey: Survey): Fact[] {
  const { sensor, stands, seconds, timeoutS, endedBy } = survey;
  const headingCount = headingCountOf(sensor);
  const countWith = (verdict: ViewVerdict): number =>
    stands.filter(({ views }) => views.some((view) => view.verdict === verdict)).length;
  const each = headingCount > 1 ? `, each at ${headingCount} headings,` : "";
  const facts: Fact[] = [
    ["sensor", describeSensor(sensor)],
    ["stands", `${stands.length.toLocaleString("en")}${each} in ${figure(seconds)} s${ENDINGS[endedBy]}`],
    [
      "scans",
      tallyLabels(survey)
        .map(([, label]) => label)
        .join(", "),
    ],
  ];
  if (headingCount > 1)
    facts.push(["turning", `${countWith("unique")} of ${counted(stands.length, "stand")} unique at some heading`]);
  if (countWith("undecided") > 0)
    facts.push(["deadline", `${timeoutS} s for each scan; a higher --timeout-s leaves fewer undecided`]);
  return facts;
}
