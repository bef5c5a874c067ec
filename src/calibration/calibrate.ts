// Two sensors' clouds in, the transform between them out: guess from shape, fit, check, certify.
import type { BoundsAt } from "../core/certificate/result.js";
import { openMap } from "../core/engine/open-map.js";
import { InputError } from "../core/errors/input-error.js";
import type { Pose } from "../core/geometry/pose.js";
import { Z_AXIS } from "../core/geometry/vector.js";
import { joinClouds } from "../core/geometry/statistics.js";
import { nowS } from "../core/solvers/clock.js";
import { parseSettings } from "../core/settings/parse.js";
import { resolveSettings } from "../core/settings/resolve.js";
import type { Settings } from "../core/settings/settings.js";
import { type Accept, ACCEPT, DEFAULT_ACCEPT } from "./accept.js";
import { type Capture, readCapture } from "./captures.js";
import { chooseMethod } from "./method.js";
import { calibrationFrom } from "./outcome.js";
import { refusalForMotion } from "./refusals.js";
import type { Calibration } from "./result.js";
import { checkRigSize } from "./rig-size.js";
import type { Task } from "./solve.js";

/** In the settings, the map is the parent and the scan is the child. */
export interface CalibrateOptions extends Partial<Settings> {
  /**
   * The child is within this many metres of the parent along each axis, and the certificate speaks of that box. `auto` takes
   * a round size that holds the transform found, unless there is a `region`. With `Infinity` there is no limit.
   */
  readonly rigSizeM?: number | "auto";
  /** `fits` also accepts a transform that passed every check, if the search ended before it was proved or found a rival. */
  readonly accept?: Accept;
  /** Turn it off for clouds whose origin is not where their sensor stood. */
  readonly freeSpace?: boolean;
  /** Ends the search early. The result is still given, with true bounds. */
  readonly signal?: AbortSignal;
  /** Called with the best candidate as soon as there is one, before the last fit, the checks and the proof. */
  readonly onGuess?: (parentFromChild: Pose) => void;
  readonly onProgress?: (bounds: BoundsAt) => void;
}

/** However long the rest took, the search gets time to score its guesses. */
const MIN_SEARCH_S = 0.05;

/** Rejects with an `InputError` for bad settings or clouds. A scene that cannot be calibrated gives a `refusal`. */
export async function calibrate(
  given: Capture | readonly Capture[],
  options: CalibrateOptions = {},
): Promise<Calibration> {
  const startS = nowS();
  const elapsedS = (): number => nowS() - startS;
  const {
    accept = DEFAULT_ACCEPT.library,
    freeSpace = true,
    rigSizeM = "auto",
    signal,
    onGuess,
    onProgress,
    ...rest
  } = options;
  if (ACCEPT.read(accept) !== accept) throw new InputError(`accept must be ${ACCEPT.accepts}, not ${accept}.`);
  const chosen = Object.fromEntries(Object.entries(parseSettings(rest)).filter(([, value]) => value !== "auto"));
  const asked = resolveSettings(rest);
  const region = checkRigSize(rigSizeM, asked);
  const captures = [given].flat().map((capture) => readCapture(capture, asked));
  if (captures.length === 0) throw new InputError("there are no captures");

  const method = chooseMethod(captures, freeSpace, elapsedS);
  if (method.guess) onGuess?.(method.guess);

  // One transform serves all captures, so their clouds can be laid together and certified as one.
  const parent = joinClouds(captures.map((capture) => method.mapOf(capture.parent)));
  const child = joinClouds(captures.map((capture) => capture.child.usable[0]));
  // The parent is one view, not a map, and the checks weigh free space both ways. So `auto` leaves the rays to them.
  const settings = {
    ...asked,
    objective: "truncated" as const,
    ...method.scales(child),
    ...chosen,
    region,
    mapScale: 1,
    scanScale: 1,
    // The parent's cloud is a scan: it is whole, and its frame is the one that `up` refers to.
    mapUp: asked.mapUp ?? Z_AXIS,
    mapVoxelM: asked.mapVoxelM === "auto" ? 0 : asked.mapVoxelM,
  };
  const refusal = refusalForMotion(captures);
  const localizer = await openMap(parent, { ...settings, singleUse: method.singleUse, scoresOnly: signal?.aborted });
  const searchOptions: Task["searchOptions"] = () => {
    const fromS = elapsedS();
    return {
      signal,
      margin: rest.margin,
      lead: settings.lead,
      scansMerged: captures.length,
      timeoutS: Math.max(MIN_SEARCH_S, settings.timeoutS - fromS),
      onProgress: (bounds) => onProgress?.({ ...bounds, seconds: fromS + bounds.seconds }),
    };
  };
  try {
    const task = {
      localizer,
      child,
      settings,
      refusal,
      hasAutoSize: rigSizeM === "auto" && !region,
      elapsedS,
      searchOptions,
    };
    const solved = await method.solve(task);
    return calibrationFrom(solved, { parent, child }, { accept, refine: settings.refine, totalS: elapsedS() });
  } finally {
    await localizer.close();
  }
}
