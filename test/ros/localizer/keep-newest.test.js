import { setImmediate as settle } from "node:timers/promises";
import t from "tap";
import { keepNewest } from "../../../dist/ros/localizer/keep-newest.js";

t.test("only the newest item waits, and a failure stops nothing", async (t) => {
  const [started, errors] = [[], []];
  const offer = keepNewest(
    (item) => new Promise((resolve, reject) => started.push({ item, resolve, reject })),
    (error) => errors.push(error),
  );
  [1, 2, 3].forEach(offer);
  started[0].reject("failed");
  await settle();
  started[1].resolve();
  await settle();
  offer(4);
  t.strictSame(
    started.map(({ item }) => item),
    [1, 3, 4],
  );
  t.strictSame(errors, ["failed"]);
});
