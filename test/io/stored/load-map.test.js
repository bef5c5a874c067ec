import { join } from "node:path";
import t from "tap";
import { InputError, loadMap, readCloud } from "../../../dist/index.js";
import { ROOM_FILES } from "./room-files.js";

const folder = t.testdir({ ...ROOM_FILES, "plan.csv": "x,y,range\n0,0,1\n1,0,1\n0,2,1\n3,3,1\n" });

t.test("a map file becomes a localizer whose searches keep its settings", async (t) => {
  const localizer = await loadMap(join(folder, "bare-plan.pcd"), { cutoffM: 0.2 });
  t.teardown(() => localizer.close());
  const { certificate } = await localizer.locate((await readCloud(join(folder, "bare-scan.pcd"))).points);
  t.has(certificate, { search: "planar", cutoffM: 0.2, mapHash: localizer.map.hash });
});

t.test("a doubt about the file is passed on with its name", async (t) => {
  const warnings = [];
  const localizer = await loadMap(join(folder, "plan.csv"), { onWarning: (warning) => warnings.push(warning) });
  await localizer.close();
  t.match(warnings, [/plan\.csv: No column is named z/]);
});

t.test("a bad setting is refused before the file is read", async (t) => {
  await t.rejects(
    loadMap("absent.pcd", { cutoffM: 0 }),
    new InputError("cutoffM must be a number above 0, or auto, not 0."),
  );
  await t.rejects(loadMap("absent.pcd"), new InputError("absent.pcd: no such file or directory."));
});
