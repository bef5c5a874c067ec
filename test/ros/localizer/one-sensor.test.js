import t from "tap";
import { OneSensor } from "../../../dist/ros/localizer/one-sensor.js";

t.test("another sensor takes over only after the first has been silent for seconds", async (t) => {
  const sensors = new OneSensor();
  for (let stampS = 0; stampS < 10; stampS++) {
    t.ok(sensors.admits("front", stampS));
    sensors.noteUsable();
    t.notOk(sensors.admits("rear", stampS));
  }
  t.strictSame(
    [10, 11, 12, 13].map((stampS) => sensors.admits("rear", stampS)),
    [false, false, true, true],
  );
  t.notOk(sensors.admits("front", 13));
});

t.test("a sensor whose scans are all dropped gives way", async (t) => {
  const sensors = new OneSensor();
  for (const stampS of [0, 1, 2, 3]) for (const sensor of ["unplaced", "laser"]) sensors.admits(sensor, stampS);
  t.equal(sensors.followed, "laser");
});
