import t from "tap";
import { describeProgress, describeResult } from "../../dist/cli/result-text.js";
import { multiply, rotationFromAxisAngle } from "../../dist/core/geometry/rotation.js";
import { SAMPLE_RESULT } from "../core/certificate/sample-result.js";
import { recordingTerminal } from "./goicp.js";

const describe = (changes) =>
  describeResult("scan.pcd", { ...SAMPLE_RESULT, ...changes }, recordingTerminal().terminal);

t.test("a result is a few aligned lines with units, and its bounds are rounded outward", async (t) => {
  t.strictSame(describe().split("\n"), [
    "scan.pcd: ambiguous",
    "  Another place fits as well.",
    "  position     x 493994.8712  y -2.0000  z 0.0000 m",
    "  rotation     roll 0.00°  pitch 0.00°  yaw 90.00°",
    "  quaternion   x 0.000000  y 0.000000  z 0.707107  w 0.707107",
    "  fit          99.0% within 0.1 m, RMSE 0.016 m",
    "  cost         0.000401 m² (RMS 0.0201 m), truncated at 0.15 m",
    "  any pose     at least 0.0000999 m² (RMS 0.00999 m), gap within the tolerance",
    "  elsewhere    at least 0.0004 m² (RMS 0.02 m) beyond 0.2 m or 10°",
    "  bar          0.0005 m² (RMS 0.0223 m), from a margin of 25% and a lead of 0.4%",
    "  alternative  x 5.0000  y 6.0000  z 7.0000 m  roll 0.00°  pitch 0.00°  yaw 0.00°  RMS 0.021 m",
    "  slides       along x 1.00  y 0.00  z 0.00",
    "  search       upright, tilt up to 2°, every position, yaw 170° to -170°, 2 points",
    "  time         pose 0.008 s, verdict 0.34 s, answer 0.35 s, total 0.5 s",
  ]);
});

t.test("the rays objective adds its intrusion", async (t) => {
  const { certificate, fit } = SAMPLE_RESULT;
  const text = describe({ certificate: { ...certificate, objective: "rays" }, fit: { ...fit, intrusion: 0.031 } });
  t.match(text, /RMSE 0.016 m, intrusion 3.1%\n {2}cost .*, rays, capped at 0.15 m\n/);
});

t.test("angles are about fixed axes, also when looking straight down", async (t) => {
  for (const [roll, pitch, yaw] of [
    [10, -20, 130],
    [0, 90, 30],
    [0, -90, -45],
  ]) {
    const turns = [
      [0, 0, yaw],
      [0, pitch, 0],
      [roll, 0, 0],
    ].map((deg) => deg.map((x) => (x * Math.PI) / 180));
    const rotation = turns.map(rotationFromAxisAngle).reduce(multiply);
    const text = describe({ mapFromScan: { rotation, translation: [0, 0, 0] } });
    t.match(text, `roll ${roll}.00°  pitch ${pitch}.00°  yaw ${yaw}.00°`);
  }
});

t.test("progress has both bounds", async (t) => {
  t.equal(
    describeProgress({ seconds: 1.23, upperBound: 0.04, lowerBound: 0.0001 }),
    "1.2 s  RMS best 0.2 m, lower bound 0.01 m",
  );
  t.match(describeProgress(SAMPLE_RESULT.history[0]), "best none yet");
});
