import { join } from "node:path";
import t from "tap";
import { parameterName } from "../../../dist/core/settings/spelling.js";
import { SETTING_NAMES } from "../../../dist/core/settings/table.js";
import { parameterClient } from "../harness/localizer.js";
import { NEEDS_ROS, rosNetwork } from "../harness/network.js";
import { startPeer } from "../harness/peer.js";

const yaml = (key, lines) => `${key}:\n  ros__parameters:\n${lines.map((line) => `    ${line}\n`).join("")}`;

t.test("parameters of the installed node", NEEDS_ROS, async (t) => {
  const folder = t.testdir({
    "1.yaml": yaml("/**", ["seed: 2", "margin: 0.1", "radius_deg: 1", "up: [0, 0, 1]", "cutof_m: 0.2"]),
    "2.yaml": yaml("/robot/goicp_localizer", ["margin: 0.2", "yaw_deg: [10,", "20]", "radius_deg: 2", "timeout_s: 3"]),
    "3.yaml": yaml("/**", ["radius_deg: 3", "timeout_s: unset", "cutoff_m: '0.3'"]) + yaml("/other", ["seed: 9"]),
  });
  const files = ["1", "2", "3"].flatMap((name) => ["--params-file", join(folder, `${name}.yaml`)]);
  const network = await rosNetwork(t);
  const node = network.run("localizer", { max_tilt_deg: 4 }, [
    "-r",
    "__ns:=/robot",
    "--params-file",
    "config/localizer.yaml",
    ...files,
  ]);
  const peer = startPeer(network);
  const client = parameterClient(peer, "/robot/goicp_localizer");

  t.test("come from files and -p, and the last wins", async (t) => {
    const values = await client.get("seed", "margin", "radius_deg", "timeout_s", "cutoff_m", "up", "max_tilt_deg");
    t.strictSame(values, [2, 0.2, 3, 3, 0.3, [0, 0, 1], 4]);
    t.strictSame(await client.get("yaw_deg"), [[10, 20]], "a list that only rcl can read");
    t.strictSame(await client.get("base_frame_id", "region", "nothing"), ["base_link", "none", undefined]);
    t.strictSame(await client.types(["seed", "radius_deg", "radius_m", "refine"]), [2, 3, 4, 1]);
    t.ok(await node.logged(/WARN.*no parameter cutof_m\. Did you mean cutoff_m\?/));
  });

  t.test("leave the node's log on /rosout", async (t) => {
    const rosout = await peer.subscribe("rcl_interfaces/msg/Log", "/rosout", { latched: true });
    t.match(await rosout.first(({ msg }) => msg.includes("Nothing publishes")), { name: "robot.goicp_localizer" });
  });

  t.test("take two quotes for empty text", async (t) => {
    await client.set({ base_frame_id: "''" });
    t.strictSame(await client.get("base_frame_id"), [""]);
  });

  t.test("take a share or auto for min_inlier_fraction and lead", async (t) => {
    const names = ["min_inlier_fraction", "lead"];
    for (const value of [0.75, "auto"]) {
      const results = await client.set({ min_inlier_fraction: value, lead: value });
      t.match(results, [{ successful: true }, { successful: true }]);
      t.strictSame(await client.get(...names), [value, value]);
    }
  });

  t.test("include every setting, each described", async (t) => {
    const names = await client.list();
    t.strictSame(
      SETTING_NAMES.map(parameterName).filter((name) => !names.includes(name)),
      [],
    );
    for (const descriptor of await client.describe(names)) {
      t.match(descriptor, { description: /\w.*\.$/, additional_constraints: /^Must be \w/ }, descriptor.name);
    }
  });

  t.test("can be set, across types", async (t) => {
    const events = await peer.subscribe("rcl_interfaces/msg/ParameterEvent", "/parameter_events");
    const results = await client.set({ cutoff_m: "auto", radius_m: 0.4, up: "none", yaw_deg: [170, -170] });
    t.ok(results.every(({ successful }) => successful));
    t.strictSame(await client.get("cutoff_m", "radius_m", "up", "yaw_deg"), ["auto", 0.4, "none", [170, -170]]);
    t.match(await events.first(({ node }) => node === "/robot/goicp_localizer"), {
      changed_parameters: [{ name: /_|up/ }],
    });
  });

  t.test("refuse a bad value with its reason, and change nothing", async (t) => {
    const results = await client.set({
      radius_m: -1,
      margin: "NaN",
      trim: 0.2,
      map: "b.pcd",
      global_frame_id: "world",
      max_height_m: 0.1,
      seed: undefined,
      seeed: 1,
    });
    const reasons = [
      /radius_m must be a number above 0/,
      /margin must be/,
      /objective/,
      /did not load.*b\.pcd/,
      /when the node starts/,
      /must be above min_height_m/,
      /seed must/,
      /mean seed/,
    ];
    t.match(
      results,
      reasons.map((reason) => ({ successful: false, reason })),
    );
    t.match(await client.setAtomically({ margin: 0.5, radius_deg: 999 }), { successful: false, reason: /radius_deg/ });
    t.strictSame(await client.get("radius_m", "margin", "trim", "map", "seed"), [0.4, 0.2, 0, "", 2]);
    t.match(await client.setAtomically({ trim: 0.2, objective: "trimmed" }), { successful: true });
  });

  t.test("end the node when one is bad at the start", async (t) => {
    const badValue = network.run("localizer", { search: "sideways" });
    const badFile = network.run("localizer", {}, ["--params-file", join(folder, "absent.yaml")]);
    t.strictSame([await badValue.exited, await badFile.exited], [2, 2]);
    t.match(badValue.log, /search must be auto, full, upright or planar, not "sideways"/);
    t.match(badFile.log, /absent\.yaml/);
    t.notMatch(badValue.log + badFile.log, /\n\s+at .*\.js/, "no stack trace");
  });
});

t.test("old defaults get a warning only from a file without lead, and while they hold", NEEDS_ROS, async (t) => {
  const old = ["objective: truncated", "min_inlier_fraction: 0.8"];
  const folder = t.testdir({ "old.yaml": yaml("/**", old), "chosen.yaml": yaml("/**", [...old, "lead: auto"]) });
  const network = await rosNetwork(t);
  async function warningsOf(parameters, file) {
    const given = { ...parameters, map: "absent.pcd" };
    const node = network.run("localizer", given, file ? ["--params-file", join(folder, file)] : []);
    // The map is loaded after the parameters are read.
    await node.logged(/Loading the map/);
    node.child.kill("SIGTERM");
    await node.exited;
    return node.log.match(/The parameter file keeps.*/g) ?? [];
  }
  t.strictSame(await warningsOf({}, "chosen.yaml"), []);
  t.strictSame(await warningsOf({ objective: "truncated", min_inlier_fraction: 0.8 }), []);
  t.match(await warningsOf({ objective: "auto" }, "old.yaml"), [/an old default: min_inlier_fraction: 0\.8/]);
});
