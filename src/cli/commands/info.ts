import { resolveSettings } from "../../core/settings/resolve.js";
import { type Command, EXIT, type Invocation } from "../command.js";
import { warnIfGiven } from "../idle-flags.js";
import { readContents } from "../info/contents.js";
import { describeContents } from "../info/description.js";
import { SURVEY_FLAGS, type SurveyRequest, surveyRequestOf } from "../info/flags.js";
import { reportBadFile, TOPIC_FLAG } from "../input-files.js";
import { aligned } from "../layout.js";
import { checkReportFlag, REPORT_FLAG } from "../report-flag.js";
import { printable } from "../terminal.js";

async function describeFile(file: string, survey: SurveyRequest | undefined, invocation: Invocation): Promise<number> {
  const { flags, settings, terminal } = invocation;
  const contents = await readContents(file, invocation);
  if (!contents.bag && invocation.operands.length === 1) warnIfGiven([TOPIC_FLAG.name], "a bag", invocation);
  // Opening a bag prints its warnings, and so does opening the map for a survey.
  if (!contents.bag && !survey) for (const warning of contents.warnings) terminal.warn(`${file}: ${warning}`);
  const { rows, json } = await describeContents(file, contents, resolveSettings(settings).mapScale);
  if (!flags.has("--json")) terminal.print(`${terminal.paint("bold", printable(file))}\n${aligned(rows)}`);
  if (survey) {
    const { surveyAloud } = await import("../info/survey-aloud.js");
    return surveyAloud({ file, grid: contents.grid, json }, survey, invocation);
  }
  if (flags.has("--json")) terminal.printJson(json);
  return EXIT.success;
}

export const INFO: Command = {
  name: "info",
  operands: ["FILE..."],
  summary: "Print the format and bounds of each cloud, map or bag, and a map's spacing, unit and lean.",
  flags: [
    { name: "--json", description: "Print one line of JSON for each file." },
    TOPIC_FLAG,
    {
      ...REPORT_FLAG,
      description:
        "Survey one map, and write an HTML page of where a sensor would be ambiguous in it. The next four flags need this, and so do all settings but --map-scale and --max-memory-mb.",
    },
    ...SURVEY_FLAGS,
  ],
  takesSettings: true,
  exitCodes: ["Every file was read.", "The survey was interrupted."],
  examples: [
    ["Check that two files load and are in metres", "goicp info map.pcd scan.ply"],
    ["See where a laser would be ambiguous", "goicp info map.yaml --report map.html --fov-deg 270 --max-range-m 12"],
  ],
  async run(invocation) {
    const survey = await surveyRequestOf(invocation);
    await checkReportFlag(invocation, []);
    let code: number = EXIT.success;
    for (const file of invocation.operands) {
      const own = describeFile(file, survey, invocation);
      code = Math.max(code, await own.catch((error) => reportBadFile(error, { file }, invocation)));
    }
    return code;
  },
};
