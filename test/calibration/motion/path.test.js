import t from "tap";
import { trackPath } from "../../../dist/calibration/motion/path.js";
import { between } from "../../../dist/calibration/motion/twist.js";
import { compose, IDENTITY, separation, transformPoints } from "../../../dist/core/geometry/pose.js";
import { pickPoints } from "../../../dist/core/geometry/statistics.js";
import { compileKernel } from "../../../dist/core/wasm/kernel.js";
import { usableIndices } from "../../../dist/core/scan/usable-points.js";
import { DEFAULT_SETTINGS } from "../../../dist/core/settings/resolve.js";
import { bareRoom } from "../../../dist/dev/simulation/index.js";
import { recordSweeps, turnAndDrive } from "../moving-rigs.js";

t.test("a spinning LiDAR is tracked through a turn, and its sweeps are made straight", async (t) => {
  const [world, mount] = [bareRoom(6, 4), { ...IDENTITY, translation: [0.1, 0, 0.7] }];
  const route = turnAndDrive(world, 1, { turnDeg: 90, turnS: 1.5, driveM: 0 });
  const sweeps = recordSweeps(world, route, mount).map(({ stampS, points, pointTimesS }) => {
    const usable = usableIndices(points, DEFAULT_SETTINGS);
    return { stampS, points: pickPoints(points, usable), pointTimesS: Array.from(usable, (i) => pointTimesS[i]) };
  });
  const path = await trackPath(sweeps, 0.3, await compileKernel());
  const truthAt = (i) => compose(route.baseAt(path.waypoints[i].timeS - sweeps[0].stampS), mount);
  const last = sweeps.length - 1;
  const { metres, degrees } = separation(path.waypoints[last].startFromSensor, between(truthAt(0), truthAt(last)));
  t.ok(metres < 0.05 && degrees < 1, `${metres} m, ${degrees}°`);

  const reachM = (points, i) =>
    transformPoints(truthAt(i), points).reduce(
      (most, value, at) => Math.max(most, Math.abs(value) - [3, 2, 9][at % 3]),
      -9,
    );
  const outsideM = (points) => reachM(points, 11) - reachM(sweeps[0].points, 0);
  t.ok(
    outsideM(sweeps[11].points) > 0.05,
    `as measured, it reaches ${outsideM(sweeps[11].points)} m through the walls`,
  );
  t.ok(outsideM(path.pointsAt(11)) < 0.02, `${outsideM(path.pointsAt(11))} m`);
});
