// A stand-in for AMCL that is as rough as the real one is on real drives.
import { compose, invert, separation } from "../../dist/core/geometry/pose.js";
import { gaussian } from "../../dist/core/geometry/random.js";
import { radFromDeg } from "../../dist/core/geometry/rotation.js";
import { poseAt } from "../../dist/dev/simulation/index.js";

/** Along the heading, across it, and of it: a median of 0.14 m, and 0.35 m and 3° at the 95th percentile. */
const DEVIATIONS = [0.17, 0.07, radFromDeg(1.5)];
/** The share of its error that it keeps from one update to the next. */
const PERSISTENCE = 0.95;
/** Nav2's defaults. */
const UPDATE_AFTER = { metres: 0.25, degrees: 11.46 };
const LAG_SCANS = 2;
/** Its particles reach no farther. */
const FOLLOWS_WITHIN = { metres: 1, degrees: 20 };

function isWithin(one, other, limit) {
  const { metres, degrees } = separation(one, other);
  return metres < limit.metres && degrees < limit.degrees;
}

export class RoughLocalizer {
  /** Whether it is up, and so takes seeds. */
  isListening = true;
  #error = [0, 0, 0];
  #mapFromOdom;
  #updatedAt;
  #late = [];

  /** It has no pose until its first seed. */
  constructor(random) {
    this.random = random;
  }

  seed(mapFromBase, odomFromBase) {
    if (!this.isListening) return;
    this.#mapFromOdom = compose(mapFromBase, invert(odomFromBase));
    [this.#error, this.#updatedAt, this.#late] = [[0, 0, 0], odomFromBase, []];
  }

  /** Call it for each scan. Gives the pose that it believes in then. */
  beliefAt(truth, odomFromBase) {
    if (!this.#mapFromOdom) return undefined;
    const isDue = !isWithin(odomFromBase, this.#updatedAt, UPDATE_AFTER);
    this.#late.push(isDue ? this.#update(truth, odomFromBase) : undefined);
    if (this.#late.length > LAG_SCANS) this.#mapFromOdom = this.#late.shift() ?? this.#mapFromOdom;
    return compose(this.#mapFromOdom, odomFromBase);
  }

  #update(truth, odomFromBase) {
    this.#updatedAt = odomFromBase;
    if (!isWithin(compose(this.#mapFromOdom, odomFromBase), truth, FOLLOWS_WITHIN)) return undefined;
    const news = Math.sqrt(1 - PERSISTENCE ** 2);
    this.#error = this.#error.map((old, i) => PERSISTENCE * old + news * DEVIATIONS[i] * gaussian(this.random));
    const [xM, yM, yawRad] = this.#error;
    return compose(compose(truth, poseAt({ xM, yM, yawRad })), invert(odomFromBase));
  }
}
