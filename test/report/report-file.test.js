import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { writeReport } from "../../dist/report/report-file.js";
import { goicp } from "../cli/goicp.js";

const folder = t.testdir({ "map.pcd": "the only copy", folder: {} });

t.test("a report replaces an earlier one, and carries the licence of its 3D library", async (t) => {
  const path = join(folder, "report.html");
  for (const title of ["earlier title", "later title"]) await writeReport(path, { title });
  const page = readFileSync(path, "utf8");
  t.ok(page.includes("later title") && !page.includes("earlier title"));
  t.ok(page.includes(readFileSync(new URL("../LICENSE", import.meta.resolve("three")), "utf8")));
});

t.test("a report that cannot be written is refused before anything is read", async (t) => {
  for (const [line, err] of [
    ["locate map.pcd scan.pcd --report map.pcd", /map.pcd: it is not a report/],
    ["locate map.pcd scan.pcd --report folder", /folder: it is a folder/],
    ["locate map.pcd scan.pcd --report same --tum ./same", /--report and --tum name the same file/],
    ["calibrate a.pcd b.pcd --report absent/report.html", /absent\/report.html: no such file/],
  ]) {
    t.match(await goicp(folder, ...line.split(" ")), { code: 2, err }, line);
  }
  t.equal(readFileSync(join(folder, "map.pcd"), "utf8"), "the only copy");
});

t.test("with no scan to show, the command says that it wrote no report", async (t) => {
  const ran = await goicp(folder, "locate", "map.pcd", "absent.pcd", "--report", "none.html");
  t.match(ran, { code: 2, err: /no report was written/ });
  t.notOk(existsSync(join(folder, "none.html")));
});
