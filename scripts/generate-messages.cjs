// Usage: generate-messages.cjs RCLNODEJS_FOLDER PACKAGE...
// rclnodejs's own script converts every package on the machine, which takes minutes, and exits 0 when it fails.
const { copyFileSync, mkdirSync, rmSync, writeFileSync } = require("node:fs");
const { delimiter, join } = require("node:path");

async function main(rclnodejs, ...names) {
  const { findPackagesInDirectory } = require(join(rclnodejs, "rosidl_gen/packages.cjs"));
  const generate = require(join(rclnodejs, "rosidl_gen/idl_generator.cjs"));
  const generated = join(rclnodejs, "generated");
  for (const name of names) rmSync(join(generated, name), { recursive: true, force: true });
  mkdirSync(join(generated, "srv_msg"), { recursive: true });
  copyFileSync(join(rclnodejs, "rosidl_gen/generator.json"), join(generated, "generator.json"));
  writeFileSync(join(generated, "package.json"), '{ "type": "commonjs" }\n');

  const missing = new Set(names);
  for (const prefix of process.env.AMENT_PREFIX_PATH.split(delimiter)) {
    if (missing.size === 0) break;
    for (const [name, interfaces] of await findPackagesInDirectory(prefix)) {
      if (missing.delete(name)) await generate(interfaces, generated);
    }
  }
  if (missing.size > 0) throw new Error(`These ROS packages are not installed: ${[...missing].join(", ")}`);
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exit(1);
});
