import { readFileSync } from "node:fs";
import t from "tap";
import { CALIBRATOR_PARAMETERS } from "../../../dist/ros/calibrator/parameter-table.js";
import { LOCALIZER_PARAMETERS } from "../../../dist/ros/localizer/parameter-table.js";
import { keyMatches, nearMisses } from "../../../dist/ros/parameters/overrides.js";
import { parametersOf } from "../../../dist/ros/parameters/sources.js";
import { parameterName } from "../../../dist/core/settings/spelling.js";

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

t.test("only what lies in --ros-args is a source, and the order is kept", async (t) => {
  // As launch writes a list, and as people repeat keys, nest namespaces and spell numbers.
  const text = [
    "/**:\n  ros__parameters:\n    up: !!python/tuple\n    - 0\n    - 1\n    seed: 0x10\n    seed: '0x11'",
    "a:\n  node:\n    ros__parameters: {qos: {depth: 1}, map: 007, frame: ''}",
    "/**:\n  ros__parameters:\n    refine: Y",
  ].join("\n");
  const file = `${t.testdir({ f: text })}/f`;
  const argv = [..."-p a:=1 --ros-args -p b:=[2,3] -r x:=y --params-file".split(" "), file];
  const given = await parametersOf([...argv, ..."-- -p c:=3 --ros-args --param node:d:='x:=y'".split(" ")]);
  t.strictSame(
    given.map(({ name, parameters, isFromFile }) => [name, isFromFile, ...parameters.flatMap(Object.values)]),
    [
      ["/**", false, "b", ["2", "3"]],
      ["/**", true, "up", ["0", "1"], "seed", 16, "seed", "0x11"],
      ["a/node", true, "qos.depth", "1", "map", "007", "frame", ""],
      ["/**", true, "refine", "Y"],
      ["node", false, "d", "x:=y"],
    ],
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
    const written = { base_frame_id: "base_link" }[name] ?? (value === "" ? '""' : (value ?? "none"));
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
