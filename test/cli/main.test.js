import { readFileSync } from "node:fs";
import t from "tap";
import { flagName } from "../../dist/core/settings/spelling.js";
import { SETTING_NAMES } from "../../dist/core/settings/table.js";
import { goicp, startGoicp } from "./goicp.js";

const folder = t.testdir({ "cloud.xyz": "1 2 3\n", "trim.yaml": "trim: 0.2\n" });

t.test("help and version", async (t) => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
  t.has(await goicp(folder, "--version"), { code: 0, out: `goicp ${version}\n`, err: "" });
  t.match(await goicp(folder, "--help"), { code: 0, out: /goicp locate MAP SCAN[^]*goicp info FILE[^]*Examples:/ });
  const { code, out } = await goicp(folder, "locate", "map.pcd", "-h");
  t.equal(code, 0);
  t.strictSame(
    SETTING_NAMES.map(flagName).filter((flag) => !out.includes(`\n  ${flag}`)),
    [],
  );
});

t.test("bad usage or input exits with 2 and one line", async (t) => {
  for (const [line, message] of [
    ["", /A command is missing/],
    ["locat a b", /Did you mean locate\?/],
    ["locate cloud.xyz cloud.xyz --config trim.yaml", /Set --objective to trimmed, or --trim to 0/],
    ["locate cloud.xyz cloud.xyz --config absent.yaml", /absent\.yaml: no such file/],
    ["locate cloud.xyz cloud.xyz --audit", /needs --json/],
    ["locate absent.pcd absent.ply", /absent\.pcd: no such file/],
    ["locate trim.yaml cloud.xyz", /trim\.yaml: it is text, but/],
    ["locate cloud.xyz absent.ply", /absent\.ply: no such file/],
  ]) {
    const { code, out, err } = await goicp(folder, ...line.split(" ").filter(Boolean));
    t.strictSame([code, out, err.split("\n").length], [2, "", 2], line);
    t.match(err, message);
  }
});

t.test("a closed pipe ends it quietly", async (t) => {
  // More output than a pipe holds, so the command cannot finish before the pipe is closed.
  const { child, done } = startGoicp(folder, "info", ...Array(5000).fill("cloud.xyz"));
  child.stdout.destroy();
  t.has(await done, { code: 141, err: "" });
});
