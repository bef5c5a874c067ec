// A robot in simulated time, which gives the scans that a Follower takes. Its fields may be changed between scans.
import { norm, pointAt } from "../../dist/core/geometry/vector.js";
import * as sim from "../../dist/dev/simulation/index.js";

/** The rate that `sim.PACE` and `sim.crowd` are made for. */
export const SCAN_PERIOD_S = 0.1;

export class SimulatedRobot {
  nowS = 0;
  drivenM = 0;

  /**
   * `faults` are those of `sim.Wheels`, and `crowd` is a `sim.crowd`. A skewed sweep lasts the whole scan period and is
   * stamped at its first beam, as a LaserScan is.
   */
  constructor(world, sensor, stance, random, { faults, hasOdometry = true, isSkewed = false, crowd } = {}) {
    Object.assign(this, { world, sensor, stance, random, hasOdometry, isSkewed, crowd });
    this.wheels = new sim.Wheels(random, faults);
  }

  /** The wheels notice nothing. */
  kidnapTo(stance) {
    this.stance = stance;
  }

  /** Takes a scan and drives on to `next`, in one scan period. `truth` is the base's pose at the scan's stamp. */
  step(next = this.stance) {
    const { stance, sensor, isSkewed, wheels } = this;
    const { points, pointTimesS } = this.#look({
      from: stance,
      to: isSkewed ? next : stance,
      durationS: SCAN_PERIOD_S,
    });
    const scan = {
      stampS: this.nowS,
      points,
      pointTimesS: isSkewed ? pointTimesS : undefined,
      isLaser: sensor.isLaser,
      baseFromScan: sensor.mount,
      odomFromBase: this.hasOdometry ? wheels.odomFromBase : undefined,
    };
    const truth = sim.poseAt(stance);
    wheels.roll(truth, sim.poseAt(next));
    this.drivenM += Math.hypot(next.xM - stance.xM, next.yM - stance.yM);
    this.nowS += SCAN_PERIOD_S;
    this.stance = next;
    return { scan, truth };
  }

  /** People are a world of their own, seen in front of the other: one world of both is slow to build for each scan. */
  #look(motion) {
    const { world, sensor, random, crowd } = this;
    const sighting = sensor.sense(world, motion, random);
    const { points } = crowd ? sensor.sense(sim.createWorld([], crowd.next().value), motion, random) : { points: [] };
    for (let i = 0; i < points.length / 3; i++) {
      const onPerson = pointAt(points, i);
      if (norm(onPerson) < (norm(pointAt(sighting.points, i)) || Infinity)) sighting.points.set(onPerson, 3 * i);
    }
    return sighting;
  }
}
