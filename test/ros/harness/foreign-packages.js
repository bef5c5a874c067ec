// Interface packages of our neighbours that PyPI lacks, with the one type that we use of each. Built once for each user.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fingerprint, makeOnce, userCache } from "../../../dist/dev/setup/cache.js";
import { findOrInstallRos } from "../../../dist/dev/setup/ros-installation.js";
import { run } from "../../../dist/dev/setup/step.js";

const INTERFACES = {
  livox_ros_driver2: {
    "msg/CustomPoint.msg":
      "uint32 offset_time\nfloat32 x\nfloat32 y\nfloat32 z\nuint8 reflectivity\nuint8 tag\nuint8 line\n",
    "msg/CustomMsg.msg":
      "std_msgs/Header header\nuint64 timebase\nuint32 point_num\nuint8 lidar_id\nuint8[3] rsvd\nCustomPoint[] points\n",
  },
  nav2_msgs: { "srv/ClearEntireCostmap.srv": "std_msgs/Empty request\n---\nstd_msgs/Empty response\n" },
};

const sourcesOf = (name) => ({
  ...INTERFACES[name],
  "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
project(${name})
foreach(NEEDED ament_cmake rosidl_default_generators std_msgs)
  find_package(\${NEEDED} REQUIRED)
endforeach()
rosidl_generate_interfaces(${name} ${Object.keys(INTERFACES[name]).join(" ")} DEPENDENCIES std_msgs)
ament_package()
`,
  "package.xml": `<package format="3"><name>${name}</name><version>0.0.0</version><description>For tests</description>
<maintainer email="maintainers@goicp-localizer.invalid">The goicp_localizer project</maintainer><license>Apache-2.0</license>
<member_of_group>rosidl_interface_packages</member_of_group></package>`,
});

/** Gives what sourcing the package adds to `env`. */
export async function foreignPackage(name, env) {
  const [ros, sources] = [await findOrInstallRos(), sourcesOf(name)];
  const prefix = userCache(`${name}_${fingerprint([], ros.key, JSON.stringify(sources))}`);
  await makeOnce(prefix, async () => {
    const [source, build] = ["source", "build"].map((folder) => join(prefix, folder));
    for (const [path, text] of Object.entries(sources)) {
      mkdirSync(dirname(join(source, path)), { recursive: true });
      writeFileSync(join(source, path), text);
    }
    const python = (await run(["sh", "-c", "command -v python3"], ros)).trim();
    const definitions = [`-DCMAKE_INSTALL_PREFIX=${prefix}`, `-DPython3_EXECUTABLE=${python}`, "-DBUILD_TESTING=OFF"];
    await run(["cmake", "-S", source, "-B", build, ...definitions], ros);
    await run(["cmake", "--build", build, "--target", "install"], ros);
  });
  const modules = readdirSync(prefix, { recursive: true }).find((path) => /-packages$/.test(path));
  const added = { AMENT_PREFIX_PATH: prefix, LD_LIBRARY_PATH: join(prefix, "lib"), PYTHONPATH: join(prefix, modules) };
  return Object.fromEntries(Object.entries(added).map(([key, folder]) => [key, [folder, env[key]].join(delimiter)]));
}
