import t from "tap";
import { RoughLocalizer } from "../../../bench/support/rough-localizer.js";
import { IDENTITY, separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { quantile } from "../../../dist/core/geometry/statistics.js";
import { poseAt } from "../../../dist/dev/simulation/index.js";

const along = (xM, yM = 0) => poseAt({ xM, yM, yawRad: 0 });

function errorsFrom(seed, scans) {
  const localizer = new RoughLocalizer(seededRandom(1));
  localizer.seed(seed, IDENTITY);
  const truths = Array.from({ length: scans }, (_, i) => along(0.05 * i));
  return truths.map((truth) => separation(localizer.beliefAt(truth, truth), truth));
}

t.test("the stand-in for AMCL is as rough as the real one", async (t) => {
  const errors = errorsFrom(IDENTITY, 30_000);
  const isBetween = (key, share, least, most) => {
    const value = quantile(
      Float64Array.from(errors, (error) => error[key]),
      share,
    );
    t.ok(value > least && value < most, `${key} at ${share}`, { value });
  };
  isBetween("metres", 0.5, 0.12, 0.16);
  isBetween("metres", 0.95, 0.3, 0.45);
  isBetween("degrees", 0.95, 2, 3.2);
});

t.test("it corrects itself late, and only from nearby", async (t) => {
  const near = errorsFrom(along(0, 0.8), 20);
  t.ok(near[6].metres > 0.79 && near[9].metres < 0.3);
  t.ok(errorsFrom(along(0, 2), 200).at(-1).metres > 1.99);
  t.equal(new RoughLocalizer(seededRandom(1)).beliefAt(IDENTITY, IDENTITY), undefined);
});
