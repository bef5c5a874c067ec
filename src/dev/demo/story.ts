import type { FollowState, FollowStatus } from "../../robot/following/status.js";
import type { Random } from "../../core/geometry/random.js";
import { drive, poseAt, type Room, roomAt, type Stance, wander } from "../simulation/index.js";
import type { Finder } from "./finder.js";
import { gatherAround } from "./gathering.js";
import { Narrator, proofText } from "./narrator.js";
import { type Reading, Robot, ROBOT_PACE, SCAN_PERIOD_S } from "./robot.js";
import { openStance, type Site } from "./site.js";

/** Of driving, for each chapter. */
const LIMIT_S = 90;
/** How long the robot drives on once it is found. */
const ENCORE_S = 3;

export interface Stage {
  readonly site: Site;
  readonly finder: Finder;
  readonly random: Random;
  readonly say: (line: string) => void;
  readonly onScan?: (reading: Reading, status: FollowStatus) => void;
  readonly limitS?: number;
}

/** The robot steers by the truth, so where it drives owes nothing to its localizer. */
class Story {
  readonly narrator: Narrator;
  private readonly robot: Robot;
  private readonly peopleCount: number;
  private readonly mapped: readonly Room[];
  private route!: Iterator<Stance, never>;

  constructor(private readonly stage: Stage) {
    const { site, random, say } = stage;
    const [start, exit] = [site.mappedRooms, [site.corridor]].map((rooms) => openStance(site, rooms, random));
    const { world, peopleCount } = gatherAround(site.world, start, exit, random);
    this.robot = new Robot(world, start, random);
    this.peopleCount = peopleCount;
    this.mapped = [...site.mappedRooms, site.corridor];
    this.narrator = new Narrator(say);
  }

  async wakeUp(): Promise<boolean> {
    const { finder, say } = this.stage;
    say(`\nThe robot wakes up in the ${this.room.name}, among ${this.peopleCount} people, and drives about.`);
    this.route = this.roam([this.room]);
    if (!(await this.driveUntil("tracking", [this.room]))) return false;
    const proof = finder.proof();
    if (proof) say(`  ${proofText(proof)}`);
    return this.driveOn();
  }

  async kidnap(firstRoom: Room): Promise<boolean> {
    const { site, random, say } = this.stage;
    const otherRooms = site.mappedRooms.filter((room) => room !== firstRoom && room !== this.room);
    this.robot.stance = openStance(site, otherRooms, random);
    say(`\nKidnapped! It is set down in the ${this.room.name}, and its wheels notice nothing.`);
    this.route = this.roam(this.mapped);
    return (await this.driveUntil("tracking", this.mapped)) && this.driveOn();
  }

  async leaveMap(): Promise<boolean> {
    const { site, say } = this.stage;
    const [corner] = site.unmappedRooms;
    say(`\nIt drives into the ${corner.name}, which the map lacks.`);
    this.route = this.roam([corner]);
    return (await this.driveUntil("off_map", [corner])) && this.driveOn();
  }

  async comeBack(): Promise<boolean> {
    const { site, say } = this.stage;
    say("\nIt drives back to the corridor.");
    this.route = this.roam([site.corridor]);
    return (await this.driveUntil("tracking", [site.corridor])) && this.driveOn();
  }

  get room(): Room {
    const { world, stance } = this.robot;
    return roomAt(world, stance.xM, stance.yM)!;
  }

  /** Drives into `rooms`, and there from one random goal to the next. */
  private *roam(rooms: readonly Room[]): Generator<Stance, never> {
    const { site, random } = this.stage;
    const { world } = this.robot;
    if (!rooms.includes(this.room))
      yield* drive(world, this.robot.stance, openStance(site, rooms, random), ROBOT_PACE) ?? [];
    return yield* wander({ ...world, rooms }, this.robot.stance, random, ROBOT_PACE);
  }

  private async driveUntil(state: FollowState, rooms: readonly Room[]): Promise<boolean> {
    const { say, limitS = LIMIT_S } = this.stage;
    for (let scan = 0; scan < limitS / SCAN_PERIOD_S; scan++) {
      if ((await this.step()) === state && rooms.includes(this.room)) return true;
    }
    say(`The story ends here: ${state} was NOT reached in ${limitS} s of driving.`);
    return false;
  }

  private async driveOn(): Promise<true> {
    for (let scan = 0; scan < ENCORE_S / SCAN_PERIOD_S; scan++) await this.step();
    return true;
  }

  private async step(): Promise<FollowState> {
    const reading = this.robot.stepTo(this.route.next().value);
    const status = await this.stage.finder.follow(reading);
    this.narrator.note(status, poseAt(this.robot.stance));
    this.stage.onScan?.(reading, status);
    return status.state;
  }
}

function conclude({ say }: Stage, narrator: Narrator, isTold: boolean, success: string): boolean {
  const isRight = isTold && narrator.wrongCount === 0;
  say(`\n${isRight ? success : "The demo FAILED."}`);
  say(narrator.summary());
  return isRight;
}

/** Tells whether every chapter was reached, with no tracked pose wrong. */
export async function tellStory(stage: Stage): Promise<boolean> {
  const story = new Story(stage);
  const { narrator, room } = story;
  const isTold =
    (await story.wakeUp()) && (await story.kidnap(room)) && (await story.leaveMap()) && (await story.comeBack());
  return conclude(stage, narrator, isTold, "Found in a crowd, found again, and followed off the map and back.");
}

/** The same, of the first chapter alone. */
export async function tellFirstFind(stage: Stage): Promise<boolean> {
  const story = new Story(stage);
  return conclude(stage, story.narrator, await story.wakeUp(), "Found in a crowd.");
}
