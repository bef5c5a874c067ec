import t from "tap";
import { calibrateFromMotion } from "../../../dist/calibration/motion/calibrate-from-motion.js";
import { compose, IDENTITY, separation } from "../../../dist/core/geometry/pose.js";
import { radFromDeg, rotate, rotationFromAxisAngle, transpose } from "../../../dist/core/geometry/rotation.js";
import { dot } from "../../../dist/core/geometry/vector.js";
import { furnishedRoom, poseAt } from "../../../dist/dev/simulation/index.js";
import { BACK_TO_BACK, briskStretch, recordStretch, truthOf, turnAndDrive } from "../moving-rigs.js";

t.setTimeout(300_000);

const unproved = { accept: "fits", threads: 1, signal: AbortSignal.abort() };
const still = briskStretch({ turnDeg: 5, turnS: 0.5, driveM: 0 });

t.test("a turn on the spot gives the transform and the clocks' offset, and names what it left free", async (t) => {
  const result = await calibrateFromMotion(briskStretch({ driveM: 0 }, { lateS: 0.03 }), unproved);
  t.ok(result.accepted, result.reason);
  const { metres, degrees } = separation(result.parentFromChild, truthOf(BACK_TO_BACK));
  t.ok(metres < 0.005 && degrees < 0.5, `${metres} m, ${degrees}°`);
  const { clockOffsetS, handEye, mapsFixFree } = result.motion.joined;
  t.ok(Math.abs(clockOffsetS + 0.03) < 0.005, `${clockOffsetS} s`);
  t.same(
    handEye.free.map(({ kind }) => kind),
    ["translation", "rotation"],
  );
  const up = rotate(transpose(BACK_TO_BACK.parent.rotation), [0, 0, 1]);
  for (const { direction } of handEye.free) t.ok(Math.abs(dot(direction, up)) > 0.99);
  t.ok(mapsFixFree);
  t.match(
    result.reason,
    /The certificate speaks of two maps.*free to slide along .* or turn about .* the maps fix that/,
  );
});

t.test("a camera that is knocked on the way is refused", async (t) => {
  const knock = { ...IDENTITY, rotation: rotationFromAxisAngle([0, radFromDeg(2), 0]) };
  const child = (timeS) => compose(BACK_TO_BACK.child, timeS < 3 ? knock : IDENTITY);
  const result = await calibrateFromMotion(
    briskStretch({ driveM: 0 }, { mounts: { ...BACK_TO_BACK, child } }),
    unproved,
  );
  t.hasStrict(result, { accepted: false, lacksOnlyProof: false, refusal: { cause: "paths" } });
});

t.test("one steady turn is refused, since late stamps would pass for a yaw", async (t) => {
  const world = furnishedRoom(1);
  const start = turnAndDrive(world, 1).baseAt(0);
  const route = { durationS: 5, baseAt: (timeS) => compose(start, poseAt({ xM: 0, yM: 0, yawRad: 1.3 * timeS })) };
  const stretch = recordStretch(world, route, { camera: { width: 80, height: 60 }, lateS: 0.03 });
  t.hasStrict(await calibrateFromMotion(stretch, unproved), { accepted: false, refusal: { cause: "uncertain" } });
});

t.test("a rig that hardly moved is refused", async (t) => {
  const result = await calibrateFromMotion(still, unproved);
  t.hasStrict(result, { accepted: false, refusal: { cause: "still" } });
  t.match(result.reason, /it turned 5°/);
});

t.test("a sensor whose frames stop, or no longer follow, is refused by name", async (t) => {
  const { parent, child } = briskStretch({ turnDeg: 60, turnS: 2, driveM: 0 });
  const shrunk = (frame, i) => (i < 10 ? frame : { ...frame, points: frame.points.map((value) => value / 3) });
  for (const spoiled of [child.toSpliced(8, 12), child.map(shrunk)]) {
    const result = await calibrateFromMotion({ parent, child: spoiled }, unproved);
    t.hasStrict(result, { accepted: false, refusal: { cause: "lost" } });
    t.match(result.reason, /lost the child/);
  }
});

t.test("bad frames are errors that say what is wrong", async (t) => {
  const changed = (change) => still.child.map((frame) => ({ ...frame, ...change(frame) }));
  for (const [child, message] of [
    [undefined, /the child must be a list of stamped frames/],
    [still.child.slice(0, 2), /the child has only 2 dense frames/],
    [still.child.toReversed(), /the child's frame 2 is stamped 0.107 s before the last/],
    [changed(() => ({ stampS: NaN })), /frame 1 needs a finite stampS/],
    [changed(() => ({ pointTimesS: [0] })), /4800 points and 1 pointTimesS/],
    [changed(({ stampS }) => ({ stampS: stampS + 500 })), /both must record at once, by one clock/],
    [changed(({ points }) => ({ points: points.map((value, i) => (i % 3 === 1 ? 0 : value)) })), /planar laser/],
  ]) {
    await t.rejects(calibrateFromMotion({ ...still, child }), { name: "InputError", message });
  }
  await t.rejects(calibrateFromMotion(still, { freeSpace: true }), { message: /freeSpace does not apply/ });
});
