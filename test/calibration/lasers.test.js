import t from "tap";
import { separation } from "../../dist/core/geometry/pose.js";
import { calibrate } from "../../dist/index.js";
import { laserCapture } from "./rigs.js";

const OPTIONS = { threads: 1, timeoutS: 60, accept: "fits" };

t.test("two lasers are calibrated in their plane, either way up, and what they cannot fix is named", async (t) => {
  for (const [seed, isUpsideDown] of [
    [1, false],
    [2, true],
  ]) {
    const capture = laserCapture(seed, { isUpsideDown });
    const result = await calibrate(capture, OPTIONS);
    t.match(result, { verdict: "unique", accepted: true, certificate: { search: "planar" } }, result.reason);
    const { metres, degrees } = separation(result.parentFromChild, capture.parentFromChild);
    t.ok(metres < 0.01 && degrees < 0.3, `${metres} m, ${degrees}°`);
    t.strictSame(
      result.unknown.map(({ kind, direction }) => `${kind} ${direction}`),
      ["translation 0,0,1", "rotation 1,0,0", "rotation 0,1,0"],
    );
    t.match(result.reason, /height and tilt stays unknown/);
  }
});

t.test("lasers that share no view are refused", async (t) => {
  // In this room the search proves a wrong transform, which lays one corner on another.
  const result = await calibrate(laserCapture(5, { horizontalFovDeg: 170 }), OPTIONS);
  t.match(result, { accepted: false, refusal: { cause: "overlap" } });
});

t.test("so is a base that turned during the capture", async (t) => {
  const [first, later] = [0, 0.1].map((turnRad) => laserCapture(1, { turnRad }));
  const result = await calibrate(
    { parent: [first.parent, later.parent], child: [first.child, later.child] },
    { signal: AbortSignal.abort() },
  );
  t.match(result, { accepted: false, refusal: { cause: "moved" } });
});
