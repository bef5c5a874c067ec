// info --report: surveys one map, prints the summary and writes the page.
import { counted } from "../../core/certificate/figures.js";
import { floorToSlice, sliceAbove } from "../../core/engine/laser-slice.js";
import type { Localizer } from "../../core/engine/localizer.js";
import { namingFile } from "../../core/errors/file-error.js";
import { InputError } from "../../core/errors/input-error.js";
import type { Grid } from "../../core/map/grid.js";
import { readGrid } from "../../core/map/known-cells.js";
import { surveyReport } from "../../report/survey-report.js";
import { SURVEY_CAVEAT, surveyFacts } from "../../report/survey-wording.js";
import { resolveSettings } from "../../core/settings/resolve.js";
import { type Sensor, sensorFor, SENSORS } from "../../robot/survey/sensor.js";
import { type Stand, type Survey, surveyMap, tallyOf } from "../../robot/survey/survey.js";
import { EXIT, type Invocation } from "../command.js";
import { loadMapAloud } from "../input-files.js";
import { interruptibly } from "../interrupt.js";
import { aligned } from "../layout.js";
import { loadSlice } from "../locate/laser-map.js";
import { writeReportAloud } from "../report-flag.js";
import { HEIGHT_FLAG, type SurveyRequest } from "./flags.js";

const TEXT_WIDTH = 120;
const LASER_BAND_M = { half: 0.25, lowest: 0.1 };

function jsonFromSurvey({ sensor, stands, timeoutS, seconds, endedBy }: Survey): object {
  const { kind, fovDeg, verticalFovDeg, rangeM, heightM, noiseM } = sensor;
  return {
    sensor: {
      kind,
      fov_deg: fovDeg,
      vertical_fov_deg: verticalFovDeg,
      range_m: rangeM,
      height_m: heightM,
      noise_m: noiseM,
    },
    timeout_s: timeoutS,
    seconds,
    ended_by: endedBy,
    scans: Object.fromEntries(tallyOf(stands)),
    stands: stands.map(({ position, views }) => ({
      position,
      scans: views.map(({ headingDeg, verdict, returnCount, lookAlikes, slides }) => ({
        heading_deg: headingDeg,
        verdict,
        returns: returnCount,
        slides,
        look_alikes: lookAlikes.map((other) => ({ position: other.position, heading_deg: other.headingDeg })),
      })),
    })),
  };
}

/** A laser is tried in the slice of a 3D map that it sees. */
async function mapFor(
  whole: Localizer,
  { sensor, settings }: SurveyRequest,
  invocation: Invocation,
): Promise<Localizer> {
  if (whole.map.isFlat || sensor.kind !== "laser") return whole;
  const floor = floorToSlice(whole, resolveSettings(settings));
  if ("why" in floor) throw new InputError(`a laser needs a slice of it, and ${floor.why}.`);
  const heightM = sensor.heightM ?? SENSORS.laser.heightM;
  const band = {
    minHeightM: Math.max(LASER_BAND_M.lowest, heightM - LASER_BAND_M.half),
    maxHeightM: heightM + LASER_BAND_M.half,
  };
  return loadSlice(sliceAbove(floor.floorM, band, false), { ...invocation, settings });
}

function sensorIn({ map }: Localizer, { sensor: choice, settings }: SurveyRequest): Sensor {
  if (map.isFlat && choice.heightM !== undefined)
    throw new InputError(`it is flat, so ${HEIGHT_FLAG.name} would do nothing. Leave it out.`);
  const chosen = sensorFor(choice, map.isFlat);
  const sensor = { ...chosen, rangeM: Math.min(chosen.rangeM, map.tiles?.rangeM ?? Infinity) };
  if ((settings.minRangeM ?? 0) < sensor.rangeM) return sensor;
  throw new InputError(`--min-range-m leaves nothing of the ${sensor.kind}'s ${sensor.rangeM} m. Give --max-range-m.`);
}

/** Gives the exit code. `json` is the file's own, to which the survey is added. */
export async function surveyAloud(
  { file, grid, json }: { file: string; grid?: Grid; json: object },
  request: SurveyRequest,
  invocation: Invocation,
): Promise<number> {
  const { flags, terminal } = invocation;
  const { settings, standCount } = request;
  const onProgress = (stands: readonly Stand[]): void =>
    terminal.status(`Tried ${counted(stands.length, "stand")}${standCount ? ` of ${standCount}` : ""}  ${file}`);
  const whole = await loadMapAloud(file, { ...invocation, settings });
  const localizer = await namingFile(file, () => mapFor(whole, request, invocation)).catch(async (error: unknown) => {
    await whole.close();
    throw error;
  });
  if (localizer !== whole) await whole.close();
  const asked = localizer === whole ? request : { ...request, sensor: { ...request.sensor, heightM: undefined } };
  return interruptibly(async (signal) => {
    onProgress([]);
    const cells = grid && readGrid(grid, resolveSettings(settings).mapScale).cells;
    const survey = await namingFile(file, async () =>
      surveyMap(localizer, sensorIn(localizer, asked), { settings, cells, standCount, signal, onProgress }),
    );
    const hasStands = survey.stands.length > 0;
    if (hasStands && !flags.has("--json"))
      terminal.print(aligned([...surveyFacts(survey), ["note", SURVEY_CAVEAT]], TEXT_WIDTH));
    if (hasStands) await writeReportAloud(() => surveyReport(file, localizer, survey), invocation);
    else terminal.warn("Interrupted before the first stand was done, so no report was written.");
    if (flags.has("--json")) terminal.printJson({ ...json, survey: jsonFromSurvey(survey) });
    return survey.endedBy === "interrupt" ? EXIT.notUnique : EXIT.success;
  }).finally(() => localizer.close());
}
