// A robot among walking people, whose own localizer is rough but never lost. Every reset is a false alarm.
import { separation } from "../../dist/core/geometry/pose.js";
import { seededRandom } from "../../dist/core/geometry/random.js";
import { poseAt } from "../../dist/dev/simulation/index.js";
import { isFarFrom } from "../support/follow-score.js";
import { during } from "../support/followed-robot.js";
import { RoughLocalizer } from "../support/rough-localizer.js";
import { RIGS } from "../support/sensors.js";
import { wanderer } from "./building.js";
import { countOf, percentiles, shareOf } from "./figures.js";

const PEOPLE = 12;

export async function people(rig, minutes = 60) {
  const other = new RoughLocalizer(seededRandom(5));
  const { robot, followed, route, close } = await wanderer(rig, { people: PEOPLE, other });
  other.seed(poseAt(robot.stance), robot.wheels.odomFromBase);
  const rows = await followed.drive(during(60 * minutes, route));
  await close();
  const otherErrorsM = rows.map(({ belief, truth }) => separation(belief, truth).metres);
  return {
    Sensor: RIGS[rig].label,
    Minutes: minutes,
    People: PEOPLE,
    Resets: followed.seeds.length,
    "Wrong resets": countOf(followed.seeds, ({ mapFromBase, truth }) => isFarFrom(mapFromBase, truth)),
    "Scans tracked": shareOf(rows, ({ isRight }) => isRight),
    "Wrong scans": countOf(rows, ({ isWrong }) => isWrong),
    Searches: followed.searches.length,
    "Stand-in's error m: median; 95%": percentiles(otherErrorsM, 0.5, 0.95),
  };
}
