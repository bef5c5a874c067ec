import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const sourcedPrefixes = (): string[] => process.env.AMENT_PREFIX_PATH?.split(delimiter).filter(Boolean) ?? [];

/** Whether a ROS package is in one of the sourced installs. */
export function isSourced(name: string): boolean {
  return sourcedPrefixes().some((prefix) =>
    existsSync(join(prefix, "share/ament_index/resource_index/packages", name)),
  );
}
