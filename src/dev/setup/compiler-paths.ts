import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Since Humble, a package's headers are in include/NAME/NAME. */
function includeFoldersOf(prefix: string): string[] {
  const root = join(prefix, "include");
  if (!existsSync(root)) return [];
  const nested = readdirSync(root).filter((name) => existsSync(join(root, name, name)));
  return [...nested.map((name) => join(root, name)), root];
}

/**
 * An environment in which a compiler finds every sourced package. rclnodejs looks only beside the command `ros2`, which
 * in an isolated install has a prefix to itself. So it is shown an empty one, made in `scratch`, on every machine alike.
 */
export function withCompilerPaths(env: NodeJS.ProcessEnv, scratch: string): NodeJS.ProcessEnv {
  const prefixes = env.AMENT_PREFIX_PATH?.split(delimiter).filter(Boolean) ?? [];
  mkdirSync(join(scratch, "bin"), { recursive: true });
  writeFileSync(join(scratch, "bin/ros2"), "#!/bin/sh\nexit 127\n", { mode: 0o755 });
  const before = (name: string, folders: string[]): string => [...folders, env[name]].filter(Boolean).join(delimiter);
  return {
    ...env,
    PATH: before("PATH", [join(scratch, "bin")]),
    CPLUS_INCLUDE_PATH: before("CPLUS_INCLUDE_PATH", prefixes.flatMap(includeFoldersOf)),
    LIBRARY_PATH: before(
      "LIBRARY_PATH",
      prefixes.map((prefix) => join(prefix, "lib")),
    ),
  };
}
