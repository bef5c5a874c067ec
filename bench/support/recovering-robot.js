// A robot in simulated time, watched by the real recovery state machine with the real engine.
import { DEFAULT_SETTINGS } from "../../dist/index.js";
import { compose, IDENTITY, invert, separation } from "../../dist/geometry/pose.js";
import { gaussian } from "../../dist/geometry/random.js";
import { radFromDeg, rotate, rotationFromAxisAngle } from "../../dist/geometry/rotation.js";
import { Z_AXIS } from "../../dist/geometry/vector.js";
import { InputError } from "../../dist/errors/input-error.js";
import { carried } from "../../dist/follow/fix.js";
import { HEIGHT_BAND } from "../../dist/follow/floor.js";
import { Recovery } from "../../dist/recovery/recovery.js";
import { viewOf } from "../../dist/follow/view.js";

export const SCAN_PERIOD_S = 0.2;

/** A local filter such as AMCL follows the truth from within this, and is on its own from farther. */
export const isNear = (pose, truth) => {
  const { metres, degrees } = separation(pose, truth);
  return metres <= 0.5 && degrees <= 10;
};

function jolt(random, metres, degrees) {
  return {
    rotation: rotationFromAxisAngle([0, 0, radFromDeg(degrees) * gaussian(random)]),
    translation: [metres * gaussian(random), metres * gaussian(random), 0],
  };
}

export class RecoveringRobot {
  nowS = 0;
  /** The fix of the robot's own localizer. */
  belief;
  /** Whether that localizer is up, and so takes seeds. */
  isListening = true;
  /** Each seed with the true pose at its moment, and each search's result. */
  seeds = [];
  results = [];
  odomFromBase = IDENTITY;
  #running;

  /** `searchS` gives the simulated time that a search takes: by default, what it really took. */
  constructor(localizer, random, { settings, searchS = (result) => result.seconds.total, follows = isNear } = {}) {
    Object.assign(this, { localizer, random, searchS, follows, settings: { ...DEFAULT_SETTINGS, ...settings } });
    this.recovery = new Recovery(localizer);
  }

  get believedPose() {
    return this.belief && carried(this.belief, this);
  }

  /** Odometry is off by 2% of each step, and by 2% of each turn plus 1° a metre. */
  driveTo(mapFromBase) {
    const step = compose(invert(this.mapFromBase), mapFromBase);
    const { metres, degrees } = separation(step, IDENTITY);
    const slip = jolt(this.random, 0.02 * metres, 0.02 * degrees + metres);
    this.odomFromBase = compose(this.odomFromBase, compose(step, slip));
    this.mapFromBase = mapFromBase;
  }

  /** Odometry notices nothing. */
  kidnapTo(mapFromBase) {
    this.mapFromBase = mapFromBase;
  }

  /** One scan period passes. `sighting` has the points, and `scanFromBase` and `up` unless the sensor is the base. */
  async see({ scanFromBase = IDENTITY, up = rotate(scanFromBase.rotation, Z_AXIS), ...sighting }) {
    this.nowS += SCAN_PERIOD_S;
    const { odomFromBase } = this;
    if (this.belief && this.follows(this.believedPose, this.mapFromBase)) {
      this.belief = { mapFromBase: compose(this.mapFromBase, jolt(this.random, 0.03, 0.5)), odomFromBase };
    }
    const placement = { scanFromBase, up, scanFromOdom: compose(scanFromBase, invert(odomFromBase)) };
    let view;
    try {
      view = viewOf({ ...sighting, ...placement, stampS: this.nowS }, this.localizer.map, this.settings, HEIGHT_BAND);
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    await this.#act(this.recovery.observe(view, this.believedPose));
    if (!(this.nowS >= this.#running?.endS)) return;
    const { attempt, result } = this.#running;
    this.#running = undefined;
    await this.#act(this.recovery.conclude(attempt, result));
  }

  async #act({ search, seed }) {
    if (seed) this.seeds.push({ ...seed, truth: this.mapFromBase, atS: this.nowS });
    if (seed && this.isListening) this.belief = seed;
    if (!search) return;
    const { view, scansMerged } = search;
    const result = await this.localizer.locate(view.points, { ...view.settings, scansMerged });
    this.results.push(result);
    this.#running = { attempt: search, result, endS: this.nowS + this.searchS(result) };
  }
}
