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

t.test("a longer queue keeps the order, and loses its oldest", async (t) => {
  const done = [];
  let overflows = 0;
  const offer = keepNewest(async (item) => void done.push(item), t.threw, { count: 3, onOverflow: () => overflows++ });
  [1, 2, 3, 4, 5, 6].forEach(offer);
  await settle();
  t.strictSame([done, overflows], [[1, 4, 5, 6], 2]);
});
