import { existsSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { ROOM_FILES } from "../../files/room-files.js";
import { goicp } from "../goicp.js";

const folder = t.testdir({ "plan.pcd": ROOM_FILES["bare-plan.pcd"] });

t.test("the tables are built once", async (t) => {
  process.env.GOICP_CACHE = join(folder, "cache");
  const first = await goicp(folder, "prepare", "plan.pcd", "--json");
  t.equal(first.code, 0);
  const [{ tables, was_prepared: wasPrepared }] = first.json();
  t.notOk(wasPrepared);
  t.ok(existsSync(tables) && tables.startsWith(process.env.GOICP_CACHE));
  t.match((await goicp(folder, "prepare", "plan.pcd")).out, `already in ${tables}`);
});

t.test("with nowhere to keep them it says so", async (t) => {
  process.env.GOICP_CACHE = join(folder, "plan.pcd", "cache");
  t.match(await goicp(folder, "prepare", "plan.pcd"), { code: 2, err: /could not be saved.*GOICP_CACHE/ });
  process.env.GOICP_CACHE = "off";
  t.match(await goicp(folder, "prepare", "plan.pcd"), { code: 2, err: /GOICP_CACHE is off/ });
});
