import { execFile } from "node:child_process";
import { promisify } from "node:util";
import t from "tap";
import { IDENTITY } from "../../../../dist/core/geometry/pose.js";
import { seededRandom } from "../../../../dist/core/geometry/random.js";
import { openMap } from "../../../../dist/index.js";
import { listOf, scanOf, within } from "../../../kernel/scenes.js";
import { assertCertificate } from "../../solvers/fast/exhaustive.js";

t.test("a killed thread fails its search, and the next search has new ones", async (t) => {
  const random = seededRandom(1);
  const points = listOf(60, () => within(random, 1));
  const scan = Float64Array.from(scanOf(random, points, IDENTITY, 40, 0.01).flat());
  const workers = [];
  const note = (worker) => workers.push(worker);
  process.on("worker", note);
  const localizer = await openMap(Float64Array.from(points.flat()), { threads: 2, timeoutS: 200 });
  t.teardown(() => localizer.close());
  t.teardown(() => void process.off("worker", note));
  for (const fromLast of [1, 2]) {
    const onProgress = () => void workers.at(-fromLast).terminate();
    await t.rejects(localizer.locate(scan, { search: "full", tolerance: 0, onProgress }), /thread died/);
    const result = await localizer.locate(scan, { search: "planar" });
    t.equal(result.verdict, "unique");
    t.doesNotThrow(() => assertCertificate(points, result, [IDENTITY]));
  }
  t.equal(workers.length, 6);
});

t.test("an open map does not keep the process alive, and a search does", async (t) => {
  const script = `
    const { openMap } = await import(${JSON.stringify(new URL("../../../../dist/index.js", import.meta.url))});
    const points = Float64Array.of(1, 0, 0, 0, 2, 0, 0, 0, 3);
    const localizer = await openMap(points, { threads: 2 });
    localizer.locate(points, { timeoutS: 0.05 }).then(({ certificate }) => console.log(certificate.sampleSize));`;
  const run = promisify(execFile)(process.execPath, ["--input-type=module", "--eval", script], { timeout: 200_000 });
  t.equal((await run).stdout.trim(), "3");
});
