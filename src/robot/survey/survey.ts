// Where in a map a sensor would be ambiguous: the real search, on scans that are made from the map itself.
import { setImmediate } from "node:timers/promises";
import { figure } from "../../core/certificate/figures.js";
import type { Localizer } from "../../core/engine/localizer.js";
import { describeLean } from "../../core/engine/map-notices.js";
import { InputError } from "../../core/errors/input-error.js";
import { seededRandom } from "../../core/geometry/random.js";
import { rotationFromAxisAngle } from "../../core/geometry/rotation.js";
import { type Vec3, Z_AXIS } from "../../core/geometry/vector.js";
import type { KnownCells } from "../../core/map/known-cells.js";
import { leanDegOf } from "../../core/map/vertical.js";
import { nowS } from "../../core/solvers/clock.js";
import { DEFAULT_SETTINGS } from "../../core/settings/resolve.js";
import type { Settings } from "../../core/settings/settings.js";
import { headingCountOf, type Sensor } from "./sensor.js";
import { spaceOf } from "./space.js";
import { spreadStands } from "./stands.js";
import { judgeView, scanAt, type View, VIEW_VERDICTS, type ViewVerdict } from "./view.js";

/** Without a count of stands, a survey ends at the first of these. */
const USUAL_SURVEY = { seconds: 30, stands: 400 };
/** For each scan, unless `timeoutS` is given. */
const SURVEY_TIMEOUT_S = { flat: 1, solid: 2 };

/** Beyond this no ray finds a surface, and the unit is most likely wrong. */
const MAX_SPACING_M = 1.5;
const MAX_LEAN_DEG = 10;
/** Its scans are level in the map's frame, and hold no mistake to be explained. */
const LEVEL = { up: Z_AXIS, mapUp: Z_AXIS, explains: false };

export interface Stand {
  /** The sensor's, in the map. */
  readonly position: Vec3;
  /** One for each heading, evenly spaced around the circle. */
  readonly views: readonly View[];
}

export interface Survey {
  readonly sensor: Sensor;
  readonly stands: readonly Stand[];
  readonly timeoutS: number;
  readonly seconds: number;
  /** `full` is a map with no room for another stand. */
  readonly endedBy: "count" | "time" | "full" | "interrupt";
}

export interface SurveyOptions {
  /** Those that the map was opened with. They must leave `scanScale` and `yawDeg` alone. */
  readonly settings: Partial<Settings>;
  /** Of a grid. */
  readonly cells?: KnownCells;
  readonly standCount?: number;
  /** Ends the survey with the stands that are done. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (stands: readonly Stand[]) => void;
}

/** How many scans had each verdict. */
export function tallyOf(stands: readonly Stand[]): [verdict: ViewVerdict, count: number][] {
  const views = stands.flatMap((stand) => stand.views);
  return VIEW_VERDICTS.map((kind) => [kind, views.filter(({ verdict }) => verdict === kind).length]);
}

/** Rejects with an `InputError` when the map is too coarse, or has nowhere to stand. */
export async function surveyMap(localizer: Localizer, sensor: Sensor, options: SurveyOptions): Promise<Survey> {
  const { spacingM, up } = localizer.map;
  if (spacingM > MAX_SPACING_M) {
    const cause = `its points are about ${figure(spacingM)} m apart, and a survey needs them within ${MAX_SPACING_M} m`;
    throw new InputError(`${cause}. If it is not in metres, set map_scale.`);
  }
  if (leanDegOf(options.settings.mapUp ?? up) > MAX_LEAN_DEG)
    throw new InputError(
      `it ${describeLean(up)}, and a survey needs z to be up. Level the map, or set map_up to 0,0,1.`,
    );
  const { settings, cells, standCount, signal, onProgress } = options;
  const { seed, minRangeM, region } = { ...DEFAULT_SETTINGS, ...settings };
  const { timeoutS = SURVEY_TIMEOUT_S[localizer.map.isFlat ? "flat" : "solid"] } = settings;
  const [startS, random, headingCount] = [nowS(), seededRandom(seed), headingCountOf(sensor)];
  const space = spaceOf(localizer, sensor.heightM, cells, region);
  const stands: Stand[] = [];
  const ended = (endedBy: Survey["endedBy"]): Survey => ({
    sensor,
    stands,
    timeoutS,
    seconds: nowS() - startS,
    endedBy,
  });

  // The stands have their own sequence, so that two sensors are compared at the same places.
  for (const position of spreadStands(space, seededRandom(seed + 1))) {
    const firstRad = headingCount === 1 ? 2 * Math.PI * random() : 0;
    const views: View[] = [];
    for (let i = 0; i < headingCount && !signal?.aborted; i++) {
      const rotation = rotationFromAxisAngle([0, 0, firstRad + (2 * Math.PI * i) / headingCount]);
      const truth = { rotation, translation: position };
      const scan = scanAt(localizer, sensor, truth, minRangeM, random);
      views.push(await judgeView(localizer, sensor, truth, scan, { ...LEVEL, timeoutS, signal }));
      // A view that needs no search would otherwise keep an interrupt waiting.
      await setImmediate();
    }
    if (signal?.aborted) return ended("interrupt");
    stands.push({ position, views });
    onProgress?.(stands);
    if (stands.length >= (standCount ?? USUAL_SURVEY.stands)) return ended("count");
    if (standCount === undefined && nowS() - startS >= USUAL_SURVEY.seconds) return ended("time");
  }
  if (stands.length > 0) return ended("full");
  const cure = `Check ${region ? "the region, and " : ""}that the map is in metres, or set map_scale`;
  throw new InputError(`there is nowhere to stand the sensor: it has no ${space.needs}. ${cure}.`);
}
