// The checks that only a calibration from motion needs, each with its reason in words.
import { percent } from "../../core/certificate/figures.js";
import { type Pose, separation } from "../../core/geometry/pose.js";
import { degFromRad } from "../../core/geometry/rotation.js";
import { turnDeviationRad, widestAxis } from "../../robot/matching/uncertainty.js";
import { type Sensor, SENSORS } from "../captures.js";
import type { Calibration, Refusal } from "../result.js";
import type { JoinedMaps } from "./joined-maps.js";
import type { Path } from "./path.js";
import type { RigMotion } from "./result.js";

/** With less than both, the paths are too short to check anything. */
const LEAST_MOTION = { turnDeg: 30, travelM: 0.5 };
/** Half of the 2 cm and 0.5° that a calibration from motion is made for. */
const TOLERANCE = { metres: 0.01, degrees: 0.25 };
/** So the whole of those is three standard deviations. */
const DEVIATIONS = 1.5;

const ADVICE = "Stand for a second, turn slowly once around, and drive a metre, among furniture or boxes.";

const amount = (metres: number, degrees: number): string =>
  `${(1000 * metres).toFixed(0)} mm and ${degrees.toFixed(2)}°`;
const isTolerable = (metres: number, degrees: number): boolean =>
  metres <= TOLERANCE.metres && degrees <= TOLERANCE.degrees;

export function refusalForPaths(paths: Record<Sensor, Path>, { turnDeg, travelM }: RigMotion): Refusal | undefined {
  for (const sensor of SENSORS) {
    const { lostAtS, waypoints } = paths[sensor];
    if (lostAtS === undefined) continue;
    const reason =
      `Scan matching lost the ${sensor} ${(lostAtS - waypoints[0].frame.stampS).toFixed(1)} s into the stretch: its frames ` +
      "stopped, or no longer lay on those before. Move more slowly, keep its view clear, or use a stretch without that moment.";
    return { cause: "lost", reason };
  }
  if (turnDeg >= LEAST_MOTION.turnDeg || travelM >= LEAST_MOTION.travelM) return undefined;
  const reason =
    `The rig hardly moved: it turned ${turnDeg.toFixed(0)}° and went ${travelM.toFixed(2)} m, ` +
    `and ${LEAST_MOTION.turnDeg}° or ${LEAST_MOTION.travelM} m is needed. ${ADVICE}`;
  return { cause: "still", reason };
}

/** The advice for two views does not suit two maps, so only the finding is kept. */
export function refusalForMaps({ refusal }: Calibration): Refusal | undefined {
  if (!refusal || refusal.cause === "unproved") return undefined;
  return { cause: refusal.cause, reason: `${refusal.reason.split(". ")[0]}. ${ADVICE}` };
}

function disagreeing(how: string): Refusal {
  const advice =
    "Check that the mount is rigid and that both sensors stamp by one clock, and move among more furniture.";
  return { cause: "paths", reason: `The sensors' paths contradict their maps: ${how}. ${advice}` };
}

/** `registered` is the transform that the finished maps give by themselves. */
export function refusalForJoin(joined: JoinedMaps, registered: Pose): Refusal | undefined {
  const { handEye, scatter, covariance, parentFromChild } = joined;
  if (!handEye.agrees) {
    return disagreeing(
      `they put the child ${amount(handEye.apartM, handEye.apartDeg)} away, and ${percent(handEye.strayShare)} of their steps differ`,
    );
  }
  if (!isTolerable(scatter.metres, scatter.degrees))
    return disagreeing(`the transform varies by ${amount(scatter.metres, scatter.degrees)} along the way`);
  const { metres, degrees } = separation(parentFromChild, registered);
  if (!isTolerable(metres, degrees)) return disagreeing(`the maps alone put the child ${amount(metres, degrees)} away`);
  const [deviationM, deviationDeg] = [widestAxis(covariance).deviationM, degFromRad(turnDeviationRad(covariance))];
  if (isTolerable(DEVIATIONS * deviationM, DEVIATIONS * deviationDeg)) return undefined;
  const reason =
    `The motion leaves the transform uncertain by ${amount(deviationM, deviationDeg)}. ` +
    `At one steady speed, a delay between the sensors' stamps looks like another mounting. ${ADVICE}`;
  return { cause: "uncertain", reason };
}
