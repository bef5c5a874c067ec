import { randomInt } from "node:crypto";

/** Settings through which DDS could reach beyond this machine. */
const OUTWARD = [
  ...["ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER", "ROS_LOCALHOST_ONLY", "CYCLONEDDS_URI"],
  ...["FASTRTPS_DEFAULT_PROFILES_FILE", "FASTDDS_DEFAULT_PROFILES_FILE"],
];

/** Higher domains use ports that Linux hands out to other programs. */
const LAST_DOMAIN = 101;

/** Keeps whatever starts under `env` on this machine, and out of the domain of the user's own robot. */
export function enterPrivateDomain(env: NodeJS.ProcessEnv): void {
  const usersDomain = Number(env.ROS_DOMAIN_ID);
  const domain = randomInt(1, LAST_DOMAIN);
  env.ROS_DOMAIN_ID = String(domain === usersDomain ? LAST_DOMAIN : domain);
  for (const name of OUTWARD) delete env[name];
  if (env.ROS_DISTRO === "humble") env.ROS_LOCALHOST_ONLY = "1";
  else env.ROS_AUTOMATIC_DISCOVERY_RANGE = "LOCALHOST";
}
