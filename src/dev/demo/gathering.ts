import type { Random } from "../../core/geometry/random.js";
import { drive, freeStance, person, roomAt, type Stance, withSolids, type World } from "../simulation/index.js";

const MAX_PEOPLE = 12;
const MAX_ATTEMPTS = 30;

/** Fills the robot's room with standing people, who leave it a way to `exit`. */
export function gatherAround(
  empty: World,
  robot: Stance,
  exit: Stance,
  random: Random,
): { world: World; peopleCount: number } {
  const room = roomAt(empty, robot.xM, robot.yM)!;
  let [world, peopleCount] = [empty, 0];
  for (let attempt = 0; attempt < MAX_ATTEMPTS && peopleCount < MAX_PEOPLE; attempt++) {
    const fuller = withSolids(world, person(freeStance(world, random, [room])));
    if (drive(fuller, robot, exit)) [world, peopleCount] = [fuller, peopleCount + 1];
  }
  return { world, peopleCount };
}
