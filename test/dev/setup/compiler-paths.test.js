import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import t from "tap";
import { withCompilerPaths } from "../../../dist/dev/setup/compiler-paths.js";
import { findOrInstallRos } from "../../../dist/dev/setup/ros-installation.js";
import { run } from "../../../dist/dev/setup/step.js";
import { NEEDS_ROS } from "../../ros/harness/network.js";

// Every build of the addon goes by these paths alone, so this need only show that they serve an isolated install too.
t.test("rcl is compiled against, with each package in a prefix of its own", NEEDS_ROS, async (t) => {
  const { env, prefix } = await findOrInstallRos();
  const folder = t.testdir({
    "main.cpp":
      "#include <rcl/rcl.h>\n#include <rcl_lifecycle/rcl_lifecycle.h>\nint main() { return !!rcl_get_zero_initialized_node().impl; }\n",
  });
  const isolated = readdirSync(join(prefix, "include")).map((name) => {
    for (const path of [`include/${name}`, `lib/lib${name}.so`]) {
      mkdirSync(join(folder, name, path, ".."), { recursive: true });
      if (existsSync(join(prefix, path))) symlinkSync(join(prefix, path), join(folder, name, path));
    }
    return join(folder, name);
  });
  const sourced = { ...env, AMENT_PREFIX_PATH: isolated.join(delimiter) };
  const compile = (env) =>
    run(["sh", "-c", "c++ main.cpp -lrcl -Wl,--allow-shlib-undefined && ./a.out"], { cwd: folder, env });
  await t.rejects(compile(sourced), /rcl\.h/);
  await t.resolves(compile(withCompilerPaths(sourced, join(folder, "scratch"))));
});
