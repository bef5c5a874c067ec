import t from "tap";
import { findCandidates } from "../../dist/calibration/candidates.js";
import { mergeFrames, readCapture } from "../../dist/calibration/captures.js";
import { estimateFrom } from "../../dist/calibration/estimate.js";
import { refusalForEstimate, refusalForProof } from "../../dist/calibration/refusals.js";
import { describeViews } from "../../dist/calibration/views.js";
import { seededRandom } from "../../dist/core/geometry/random.js";
import { calibrate, DEFAULT_SETTINGS } from "../../dist/index.js";
import { bareRoom, boxBetween, createWorld } from "../../dist/dev/simulation/index.js";
import { cameras } from "./rig/cameras.js";
import { cameraRig, captureWithoutCommonView, laserCapture, roomCapture } from "./rigs.js";

t.setTimeout(300_000);

const QUICK = { threads: 1, signal: AbortSignal.abort(), accept: "fits" };

/** The checks alone, without the search. */
function refusalFor(capture) {
  const views = describeViews([mergeFrames(readCapture(capture, DEFAULT_SETTINGS))], true);
  return refusalForEstimate(estimateFrom(views, findCandidates(views), true), 0.25);
}

t.test("cameras that share no view are refused, where a corner or a like piece of furniture fits", async (t) => {
  // Each of these passes the checks on overlap, sliding and rivals. The last two share more than a corner.
  for (const seed of [5, 26, 43, 102, 19, 110]) {
    t.match(refusalFor(captureWithoutCommonView(seed))?.reason, /share no view.* from motion/, `room ${seed}`);
  }
  t.match(await calibrate(captureWithoutCommonView(3), QUICK), { accepted: false, refusal: { cause: "overlap" } });
});

t.test("so is a camera that faces a piece of furniture like one across the room", async (t) => {
  for (const seed of [3, 18, 91, 268, 286]) {
    const { front: parent, back: child } = cameras({ front: 0, back: 180 }).capture(seed);
    t.match(refusalFor({ parent, child })?.reason, /share no view.* m apart/, `room ${seed}`);
  }
});

t.test("the two ends of a bare room are no evidence, however often they are captured", async (t) => {
  const capture = cameraRig(180).capture(bareRoom(6, 3), { xM: 0.3, yM: 0.4, yawRad: Math.PI / 2 }, seededRandom(1));
  for (const captures of [[capture], [capture, capture]]) t.notOk((await calibrate(captures, QUICK)).accepted);
});

t.test("a lone wall is ambiguous", async (t) => {
  const wall = createWorld([], [boxBetween([1.5, -20, -20], [1.6, 20, 20])]);
  const capture = cameraRig(30).capture(wall, { xM: 0, yM: 0, yawRad: 0 }, seededRandom(1), {
    horizontalFovDeg: 70,
    maxDepthM: 4,
  });
  // A refused transform's search is brief. Under this lead the first rival settles it, however busy the machine is.
  t.match(await calibrate(capture, { timeoutS: 200, accept: "fits", lead: 0.2 }), {
    verdict: "ambiguous",
    accepted: false,
    refusal: { cause: "slides" },
  });
});

t.test("a transform that passes every check is still not accepted when it is ambiguous", async (t) => {
  const result = await calibrate(roomCapture(3, cameraRig(10)), { timeoutS: 200, accept: "fits", lead: 0.9 });
  t.match(result, { verdict: "ambiguous", accepted: false, lacksOnlyProof: false, refusal: { cause: "rival" } });
});

t.test("a size that is a little too small gives no transform on its wall", async (t) => {
  const rig = cameraRig(10);
  const rigSizeM = Math.max(...rig.parentFromChild.translation.map(Math.abs)) - 0.03;
  const result = await calibrate(roomCapture(3, rig), { rigSizeM, timeoutS: 2, accept: "fits" });
  t.notOk(result.accepted, result.reason);
  const lasers = laserCapture(5);
  const laserSizeM = Math.max(...lasers.parentFromChild.translation.map(Math.abs)) - 0.03;
  t.match(await calibrate(lasers, { rigSizeM: laserSizeM, timeoutS: 20 }), {
    accepted: false,
    refusal: { cause: "limit" },
  });
});

t.test("a rival refuses a transform even where the search had no time for its verdict", async (t) => {
  const cutShort = { verdict: "undecided", alternatives: [{ cost: 1 }] };
  t.equal(refusalForProof(cutShort, { overlap: { child: 0.5, parent: 0.5 } }, false).cause, "rival");
});

t.test("the certificate speaks of a box that holds the rig", async (t) => {
  const capture = roomCapture(1, cameraRig(30));
  const regionWith = async (options) => (await calibrate(capture, { ...QUICK, ...options })).certificate.domain.region;
  t.strictSame(await regionWith({}), [-0.5, -0.5, 0.5, 0.5, -0.5, 0.5]);
  t.strictSame(await regionWith({ rigSizeM: 2 }), [-2, -2, 2, 2, -2, 2]);
  t.equal(await regionWith({ rigSizeM: Infinity }), undefined);
  t.notOk((await calibrate(capture, { ...QUICK, rigSizeM: 0.02 })).accepted, "a rig that is larger than was said");
  await t.rejects(calibrate(capture, { rigSizeM: 0 }), /rig_size_m must be/);
  await t.rejects(calibrate(capture, { rigSizeM: 1, region: [0, 0, 1, 1] }), /give one of them/);
});
