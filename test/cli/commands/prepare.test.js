import { existsSync, readdirSync, statSync, utimesSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import t from "tap";
import { bareRoom, floorPlan } from "../../../dist/dev/simulation/index.js";
import { ROOM_FILES } from "../../io/stored/room-files.js";
import { nav2Files } from "../../io/formats/occupancy/nav2-files.js";
import { goicp } from "../goicp.js";

const folder = t.testdir({
  "plan.pcd": ROOM_FILES["bare-plan.pcd"],
  "scan.pcd": ROOM_FILES["bare-scan.pcd"],
  ...nav2Files("grid", floorPlan(bareRoom(), 0.6, { resolutionM: 0.02 })),
});

t.test("the tables are built once", async (t) => {
  process.env.GOICP_CACHE = join(folder, "cache");
  const first = await goicp(folder, "prepare", "plan.pcd", "--json");
  t.equal(first.code, 0);
  const [{ tables, was_prepared: wasPrepared }] = first.json();
  t.notOk(wasPrepared);
  t.ok(existsSync(tables) && tables.startsWith(process.env.GOICP_CACHE));
  t.match((await goicp(folder, "prepare", "plan.pcd")).out, `already in ${tables}`);
});

t.test("locate reads the tables that were prepared for a grid, and still knows its cells", async (t) => {
  const locate = async () => {
    const [line] = (
      await goicp(folder, "locate", "grid.yaml", "scan.pcd", "--json", "--threads=1", "--timeout-s=200")
    ).json();
    return [line.verdict, line.map_from_scan, line.certificate, line.fit];
  };
  process.env.GOICP_CACHE = "off";
  const built = await locate();
  process.env.GOICP_CACHE = join(folder, "grid-cache");
  const [{ tables }] = (await goicp(folder, "prepare", "grid.yaml", "--json", "--threads=1")).json();
  utimesSync(tables, 0, 0);
  const { ino } = statSync(tables);
  t.strictSame(await locate(), built);
  t.match(built[2].cells_hash, /^[0-9a-f]{64}$/);
  t.strictSame(readdirSync(dirname(tables)), [basename(tables)]);
  t.ok(statSync(tables).ino === ino && statSync(tables).mtimeMs > 0, "the file was used, and not written again");
});

t.test("with nowhere to keep them it says so", async (t) => {
  process.env.GOICP_CACHE = join(folder, "plan.pcd", "cache");
  t.match(await goicp(folder, "prepare", "plan.pcd"), { code: 2, err: /could not be saved.*GOICP_CACHE/ });
  process.env.GOICP_CACHE = "off";
  t.match(await goicp(folder, "prepare", "plan.pcd"), { code: 2, err: /GOICP_CACHE is off/ });
});
