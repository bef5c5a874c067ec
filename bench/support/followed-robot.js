// A simulated robot with the real Follower, and with the real Seeder beside a localizer of the robot's own.
import { Seeder } from "../../dist/robot/following/seeder.js";
import { Follower } from "../../dist/index.js";
import { scored } from "./follow-score.js";
import { SCAN_PERIOD_S } from "./simulated-robot.js";

export class FollowedRobot {
  /** Each search's result, and each seed with the true pose at its moment. */
  searches = [];
  seeds = [];

  /** `secondsOf` is that of `Follower.replay`, and `other` a RoughLocalizer. `rules` are the Seeder's. */
  constructor(localizer, robot, { options, secondsOf, other, rules } = {}) {
    Object.assign(this, { robot, secondsOf, other });
    this.follower = new Follower(localizer, { ...options, onSearch: ({ result }) => this.searches.push(result) });
    this.seeder = new Seeder(this.follower, rules && (() => rules));
  }

  /** Gives the scored status, with the scan and the Seeder's judgement. */
  async take({ scan, truth }) {
    const status = scored(await this.follower.replay(scan, this.secondsOf), truth);
    if (!this.other) return { ...status, scan };
    const belief = this.other.beliefAt(truth, scan.odomFromBase);
    const { health, seed } = this.seeder.judge(belief);
    if (seed) {
      this.seeds.push({ mapFromBase: seed, truth, stampS: scan.stampS });
      this.other.seed(seed, scan.odomFromBase);
    }
    return { ...status, scan, belief, health };
  }

  step(next) {
    return this.take(this.robot.step(next));
  }

  /** Gives a row for each stance, up to the first for which `isDone` holds. */
  async drive(stances, isDone = () => false) {
    const rows = [];
    for (const stance of stances) {
      rows.push(await this.step(stance));
      if (isDone(rows.at(-1))) break;
    }
    return rows;
  }

  stand(seconds, isDone) {
    return this.drive(new Array(Math.round(seconds / SCAN_PERIOD_S)).fill(this.robot.stance), isDone);
  }
}

/** The next stances of a `sim.wander`, which can go on afterwards. */
export function* during(seconds, route) {
  for (let left = Math.round(seconds / SCAN_PERIOD_S); left > 0; left--) yield route.next().value;
}
