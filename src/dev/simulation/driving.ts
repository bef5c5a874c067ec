import type { Random } from "../../core/geometry/random.js";
import { radFromDeg } from "../../core/geometry/rotation.js";
import { freeStance, type Stance } from "./robot.js";
import { planRoute } from "./route.js";
import type { World } from "./world.js";

/** The most that a robot moves from one stance to the next. */
export interface Pace {
  readonly stepM: number;
  readonly stepDeg: number;
}

/** 0.5 m/s and 60°/s at ten stances a second. */
export const PACE: Pace = { stepM: 0.05, stepDeg: 6 };

/** Turns on the spot the short way round. Like every drive, it leaves out the stance that it starts from. */
export function turnTo(from: Stance, yawRad: number, { stepDeg }: Pace = PACE): Stance[] {
  const turnRad = Math.atan2(Math.sin(yawRad - from.yawRad), Math.cos(yawRad - from.yawRad));
  const length = Math.ceil(Math.abs(turnRad) / radFromDeg(stepDeg));
  return Array.from({ length }, (_, i) => ({ ...from, yawRad: yawRad - turnRad * (1 - (i + 1) / length) }));
}

/** The stances of a robot that turns on the spot and drives straight, or nothing when there is no way. */
export function drive(world: World, from: Stance, to: Stance, pace: Pace = PACE): Stance[] | undefined {
  const corners = planRoute(world, [from.xM, from.yM], [to.xM, to.yM]);
  if (!corners) return undefined;
  const stances: Stance[] = [];
  for (const [xM, yM] of corners.slice(1)) {
    const start = stances.at(-1) ?? from;
    const [dx, dy] = [xM - start.xM, yM - start.yM];
    const count = Math.ceil(Math.hypot(dx, dy) / pace.stepM);
    if (count === 0) continue;
    const yawRad = Math.atan2(dy, dx);
    stances.push(...turnTo(start, yawRad, pace));
    for (let left = count - 1; left >= 0; left--) {
      stances.push({ xM: xM - (dx * left) / count, yM: yM - (dy * left) / count, yawRad });
    }
  }
  return [...stances, ...turnTo(stances.at(-1) ?? from, to.yawRad, pace)];
}

const MAX_FAILED_GOALS = 200;

/** Drives from one random goal to the next without end. A robot that is shut in turns on the spot. */
export function* wander(world: World, from: Stance, random: Random, pace: Pace = PACE): Generator<Stance, never> {
  for (let at = from; ;) {
    let stances: Stance[] | undefined;
    for (let i = 0; !stances && i < MAX_FAILED_GOALS; i++) stances = drive(world, at, freeStance(world, random), pace);
    for (at of stances ?? turnTo(at, at.yawRad + Math.PI / 2, pace)) yield at;
  }
}
