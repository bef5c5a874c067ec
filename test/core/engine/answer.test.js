import t from "tap";
import { separation } from "../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../dist/core/geometry/random.js";
import { rotate, transpose } from "../../../dist/core/geometry/rotation.js";
import { jsonFromResult, openMap } from "../../../dist/index.js";
import * as sim from "../../../dist/dev/simulation/index.js";

const MOUNT = sim.cameraMount([0.1, 0, 1], 10);
const world = sim.furnishedRoom(1);
const options = { up: rotate(transpose(MOUNT.rotation), [0, 0, 1]), timeoutS: 200 };
const localizer = await openMap(sim.mapCloud(world, 0.05), options);
t.teardown(() => localizer.close());
const random = seededRandom(2);
const mapFromScan = sim.poseAt(sim.freeStance(world, random), MOUNT);
const { points } = sim.depthFrame(world, mapFromScan, random);

async function answersAndResult(scan, more = {}) {
  const answers = [];
  const result = await localizer.locate(scan, { ...more, onAnswer: (answer) => answers.push(answer) });
  return { answers, result };
}

t.test("a unique pose is handed over once, before its gap is closed, and never changes", async (t) => {
  const { answers, result } = await answersAndResult(points);
  t.equal(answers.length, 1);
  const [answer] = answers;
  t.match(answer, { verdict: "unique", refined: true, certificate: { optimal: false } });
  t.ok(answer.certificate.rivalLowerBound >= answer.certificate.bar);
  t.ok(separation(answer.mapFromScan, mapFromScan).metres < 0.05);
  t.match(result, { verdict: "unique", certificate: { optimal: true, upperBound: answer.certificate.upperBound } });
  for (const name of ["mapFromScan", "covariance", "fit", "sample"]) t.strictSame(result[name], answer[name], name);
  const { toVerdict, toAnswer, total } = result.seconds;
  t.ok(toVerdict <= toAnswer && toAnswer === answer.seconds.toAnswer && toAnswer < total);
  t.equal(jsonFromResult(result).seconds.to_answer, toAnswer);
});

t.test("a caller who stops at the answer keeps its pose and its verdict", async (t) => {
  const controller = new AbortController();
  let answer;
  const onAnswer = (given) => controller.abort((answer = given));
  const result = await localizer.locate(points, { signal: controller.signal, onAnswer });
  t.strictSame([result.verdict, result.mapFromScan], ["unique", answer.mapFromScan]);
});

t.test("with a tolerance of the user's, or another verdict, the answer is the result", async (t) => {
  const wall = Float64Array.from({ length: 900 }, (_, i) => (i % 3 === 2 ? 2 : random() - 0.5));
  for (const [scan, more, verdict] of [
    [points, { tolerance: "90%" }, "unique"],
    [wall, { timeoutS: 1 }, /ambiguous|undecided/],
  ]) {
    const { answers, result } = await answersAndResult(scan, more);
    t.match(result.verdict, verdict);
    t.strictSame(answers, [result]);
    t.equal(result.seconds.toAnswer, result.seconds.total);
  }
});

t.test("a last fit that a tight tolerance rules out is given beside the pose", async (t) => {
  const loose = await localizer.locate(points, { threads: 1 });
  t.equal(loose.lastFit, undefined);
  const tight = await localizer.locate(points, { tolerance: "2%", threads: 1, sampleSize: 48 });
  t.equal(tight.refined, false);
  t.ok(tight.lastFit.cost > tight.certificate.upperBound);
  const errorM = (pose) => separation(pose, mapFromScan).metres;
  t.ok(errorM(tight.lastFit.mapFromScan) < errorM(tight.mapFromScan));
  t.hasProps(jsonFromResult(tight).last_fit, ["map_from_scan", "cost"]);
});

t.test("what onAnswer throws rejects that search, and the next one works", async (t) => {
  const onAnswer = () => {
    throw new Error("mine");
  };
  await t.rejects(localizer.locate(points, { onAnswer }), /mine/);
  t.equal((await localizer.locate(points)).verdict, "unique");
});
