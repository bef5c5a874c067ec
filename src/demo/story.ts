import type { LocateResult } from "../certificate/result.js";
import { type Pose, separation } from "../geometry/pose.js";
import type { Random } from "../geometry/random.js";
import { rotate, transpose } from "../geometry/rotation.js";
import { type Points, Z_AXIS } from "../geometry/vector.js";
import { cameraMount, depthFrame, drive, freeStance, poseAt, roomAt } from "../simulation/index.js";
import type { Stance, World } from "../simulation/index.js";
import type { Finder } from "./finder.js";

export const BASE_FROM_CAMERA = cameraMount([0.1, 0, 1], 10);
export const UP_IN_CAMERA = rotate(transpose(BASE_FROM_CAMERA.rotation), Z_AXIS);

const VIEWS_PER_SPOT = 3;
const MAX_VIEWS = 4 * VIEWS_PER_SPOT;

export interface Stage {
  readonly world: World;
  readonly finder: Finder;
  readonly random: Random;
  readonly say: (line: string) => void;
  /** Gets each view with its result. */
  readonly onView?: (name: string, points: Points, result: LocateResult) => void;
}

/** A robot is found, kidnapped and found again. Tells whether both finds were right. */
export async function tellStory(stage: Stage): Promise<boolean> {
  const { world, random, say } = stage;
  const start = freeStance(world, random);
  say(`\nThe robot wakes up ${whereIs(world, start)}, and has no idea where it is.`);
  const foundAt = await lookUntilFound(stage, start, "Waking up");
  if (!foundAt) return false;

  const otherRooms = world.rooms.filter((room) => room !== roomAt(world, foundAt.xM, foundAt.yM));
  const setDownAt = freeStance(world, random, otherRooms);
  say(`\nKidnapped! The robot is carried off and set down ${whereIs(world, setDownAt)}.`);
  if (!(await lookUntilFound(stage, setDownAt, "Kidnapped"))) return false;

  say("\nFound, kidnapped and found again, each time with a proof that no other place fits as well.");
  return true;
}

/** Gives the stance at which the robot was rightly found. Only `unique` counts, however near another answer is. */
async function lookUntilFound(stage: Stage, start: Stance, chapter: string): Promise<Stance | undefined> {
  const { world, finder, random, say } = stage;
  let stance = start;
  for (let view = 1; view <= MAX_VIEWS; view++) {
    const mapFromCamera = poseAt(stance, BASE_FROM_CAMERA);
    const frame = depthFrame(world, mapFromCamera, random);
    const answer = await finder.locate(frame);
    stage.onView?.(`${chapter}, view ${view}`, frame.points, answer);
    say(describe(view, answer, mapFromCamera));
    if (answer.verdict === "unique") {
      const { pivot, radiusM, radiusDeg } = answer.certificate;
      const { metres, degrees } = separation(answer.mapFromScan, mapFromCamera, pivot);
      if (metres <= radiusM && degrees <= radiusDeg) return stance;
      say("The robot was NOT found: the truth lies outside the radii of the certificate.");
      return undefined;
    }
    if (view < MAX_VIEWS) stance = view % VIEWS_PER_SPOT === 0 ? driveOn(stage, stance) : turn(stage, stance);
  }
  say(`The robot was NOT found: none of ${MAX_VIEWS} views was unique.`);
  return undefined;
}

function turn({ say }: Stage, from: Stance): Stance {
  say(`  It turns left by ${360 / VIEWS_PER_SPOT}° and looks again.`);
  return { ...from, yawRad: from.yawRad + (2 * Math.PI) / VIEWS_PER_SPOT };
}

function driveOn(stage: Stage, from: Stance): Stance {
  const { world, random, say } = stage;
  const room = roomAt(world, from.xM, from.yM);
  const to = drive(world, from, freeStance(world, random, room && [room]))?.at(-1);
  if (!to) return turn(stage, from);
  say(`  It drives on, and looks again ${whereIs(world, to)}.`);
  return to;
}

function whereIs(world: World, { xM, yM }: Stance): string {
  return `in the ${roomAt(world, xM, yM)?.name ?? "open"} at (${xM.toFixed(1)}, ${yM.toFixed(1)})`;
}

function describe(view: number, answer: LocateResult, truth: Pose): string {
  const { verdict } = answer;
  const { upperBound, rivalLowerBound, radiusM, radiusDeg } = answer.certificate;
  const { metres, degrees } = separation(answer.mapFromScan, truth);
  const error = `true error ${metres.toFixed(3)} m and ${degrees.toFixed(2)}°`;
  const proof =
    `This pose costs ${upperBound.toPrecision(3)} m². Every pose more than ${radiusM.toFixed(2)} m or ` +
    `${radiusDeg.toFixed(0)}° from it costs at least ${rivalLowerBound.toPrecision(3)} m².`;
  const headline = `  View ${view}: ${verdict} in ${answer.seconds.toVerdict.toFixed(3)} s, ${error}`;
  return `${headline}\n    ${verdict === "unique" ? proof : answer.reason}`;
}
