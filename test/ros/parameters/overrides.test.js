import { readFileSync } from "node:fs";
import t from "tap";
import { CALIBRATOR_PARAMETERS } from "../../../dist/ros/calibrator/parameter-table.js";
import { LOCALIZER_PARAMETERS } from "../../../dist/ros/localizer/parameter-table.js";
import { keyMatches, nearMisses, parameterSources } from "../../../dist/ros/parameters/overrides.js";
import { parameterName } from "../../../dist/settings/spelling.js";

t.test("keys match as in rcl", async (t) => {
  for (const key of ["/**", "/a/b/node", "a/b/node", "/**/node", "/a/*/node", "/a/**", "/*/*/*", "/a/b/**/node"]) {
    t.ok(keyMatches(key, "/a/b/node"), key);
  }
  for (const key of ["node", "/*", "/*/node", "/a/b", "/a/b/node2", "/a/b/nod.", "/b/**"]) {
    t.notOk(keyMatches(key, "/a/b/node"), key);
  }
});

t.test("a key that lacks the namespace is noticed, unless another names the node", async (t) => {
  const missesOf = (...keys) =>
    nearMisses(
      "/a/node",
      keys.map((name) => ({ name, parameters: [] })),
    );
  t.strictSame(missesOf("/**", "node", "/other"), ["node"]);
  t.strictSame(missesOf("/b/node", "/a/node"), []);
});

t.test("only what lies in --ros-args is a source", async (t) => {
  const argv = "-p a:=1 --ros-args -p b:=2 -r x:=y --params-file f -- -p c:=3 --ros-args --param d:=4".split(" ");
  t.strictSame(
    parameterSources(argv).map((source) => source.at(-1)),
    ["b:=2", "f", "d:=4"],
  );
});

t.test("the launch file and the config file cover every parameter", async (t) => {
  const [launch, config] = ["launch/relocalize.launch.xml", "config/localizer.yaml"].map((file) =>
    readFileSync(new URL(`../../../${file}`, import.meta.url), "utf8"),
  );
  for (const [key, { default: value }] of Object.entries(LOCALIZER_PARAMETERS)) {
    const name = parameterName(key);
    t.match(launch, `<arg name="${name}" default="unset"/>`);
    t.match(launch, `<param name="${name}" value="$(var ${name})" type="str"/>`);
    const written = { base_frame_id: "base_link", map: '""' }[name] ?? value ?? "none";
    if (name !== "use_sim_time") t.match(config, `\n    ${name}: ${written}\n`);
  }
});

t.test("the calibrator's launch file covers every parameter", async (t) => {
  const launch = readFileSync(new URL("../../../launch/calibrate_rgbd.launch.xml", import.meta.url), "utf8");
  for (const name of Object.keys(CALIBRATOR_PARAMETERS).map(parameterName)) {
    t.match(launch, `<arg name="${name}" default="unset"/>`);
    t.match(launch, `<param name="${name}" value="$(var ${name})" type="str"/>`);
  }
});
