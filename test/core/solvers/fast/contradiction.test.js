// Each test makes one proof lie, and expects an error where a result would have been.
import t from "tap";
import { seededRandom } from "../../../../dist/core/geometry/random.js";
import { add, scale } from "../../../../dist/core/geometry/vector.js";
import { RotationSearch } from "../../../../dist/core/solvers/paper/rotation-search.js";
import { Findings } from "../../../../dist/core/solvers/findings.js";
import { Listing } from "../../../../dist/core/solvers/fast/listing.js";
import { Proof } from "../../../../dist/core/solvers/fast/proof.js";
import { locateWithin, openRig } from "../../../kernel/rig.js";
import * as S from "../../../kernel/scenes.js";

const random = seededRandom(1);
const SCAN = S.listOf(48, () => S.within(random, 1).with(2, 0));
const copyAt = (xM) => SCAN.map((point) => add(scale(point, 1.04), [xM, 0, 0]));
const OPTIONS = { search: "planar", objective: "truncated", cutoffM: 0.2, radiusM: 0.4, maxMemoryMb: 128 };
/** Every pose costs less. */
const TOO_HIGH = 0.05;

const rig = openRig([...copyAt(0), ...copyAt(5)], { cutoffM: 0.2, mapBytes: 5 << 20 });
const locate = (options) => locateWithin(rig, SCAN, { ...OPTIONS, ...options }, 1e5);

t.test("left alone, the search finds both places", async (t) => {
  t.equal(locate().verdict, "ambiguous");
});

for (const [name, prototype, method, options] of [
  ["lower_bound", Proof.prototype, "lowerBound"],
  ["rival_lower_bound", Proof.prototype, "rivalLowerBound"],
  ["unlisted_lower_bound", Listing.prototype, "floorOutside"],
  ["lower_bound", RotationSearch.prototype, "floor", { solver: "paper" }],
]) {
  t.test(`a false ${name} from ${prototype.constructor.name} is not clamped`, async (t) => {
    t.capture(prototype, method, () => TOO_HIGH);
    t.throws(() => locate(options), new RegExp(`contradicts itself: its ${name} is ${TOO_HIGH}`));
  });
}

t.test("a unique verdict that is kept for the deadline's sake is held against the rivals found since", async (t) => {
  const { add: addPose } = Findings.prototype;
  let [findings, hasLied] = [undefined, false];
  // The search sees one place alone until the lie has been told, and ends when it has seen the other.
  t.capture(Findings.prototype, "add", function (scored) {
    findings = this;
    if (hasLied || !this.best.fit.fits) addPose.call(this, scored);
  });
  t.capture(Listing.prototype, "floorOutside", () => 0);
  t.capture(Proof.prototype, "lowerBound", () => 0);
  t.capture(Proof.prototype, "rivalLowerBound", () => {
    if (hasLied || !findings?.best.fit.fits) return 0;
    hasLied = true;
    return findings.barFor(findings.reported);
  });
  // With so small a lead, the second place is not ambiguous until a bound says so.
  const options = { ...OPTIONS, lead: 0, margin: 9 };
  const hasRival = () => hasLied && findings.rivals.length > 0;
  t.throws(() => locateWithin(rig, SCAN, options, 1e5, hasRival), /its rival_lower_bound/);
});
