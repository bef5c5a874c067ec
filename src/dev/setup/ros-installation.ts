import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fingerprint } from "./cache.js";
import { privateRos } from "./private-ros.js";
import { SetupError } from "./step.js";

export interface RosInstallation {
  readonly env: NodeJS.ProcessEnv;
  /** The prefix that holds rcl. */
  readonly prefix: string;
  /** Changes whenever what was compiled against this ROS must be compiled again. */
  readonly key: string;
}

/** The ROS 2 that `env` has sourced, if any. */
export function sourcedRos(env: NodeJS.ProcessEnv): RosInstallation | undefined {
  const rclIn = (prefix: string): string => join(prefix, "lib/librcl.so");
  const prefix = env.AMENT_PREFIX_PATH?.split(delimiter).find((candidate) => existsSync(rclIn(candidate)));
  if (!prefix || !env.ROS_DISTRO) return undefined;
  return { env, prefix, key: `${env.ROS_DISTRO}_${fingerprint([], prefix, String(statSync(rclIn(prefix)).mtimeMs))}` };
}

export async function findOrInstallRos(): Promise<RosInstallation> {
  const ros = sourcedRos(process.env) ?? sourcedRos(await privateRos());
  if (!ros) throw new SetupError("The private ROS 2 has lost its librcl.so. Delete it from the cache and try again.");
  return ros;
}
