import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, messageOf } from "../../core/errors/input-error.js";
import type { Block } from "../parameters/sources.js";
import { sourcedPrefixes } from "./packages.js";

// The part of rclnodejs 2.2.0 that we use. Its own types cannot be imported, since it cannot be installed without ROS.

export interface RclContext {
  readonly handle: object;
}

export interface RclPublisher {
  readonly subscriptionCount: number;
  publish(message: unknown): void;
}

export interface RclClient {
  isServiceServerAvailable(): boolean;
  sendRequest(request: unknown, onResponse: (response: never) => void): void;
}

export interface RclNode {
  name(): string;
  namespace(): string;
  getLogger(): Record<"info" | "warn" | "error", (text: string) => void>;
  resolveTopicName(topic: string): string;
  getPublishersInfoByTopic(
    topic: string,
  ): { topic_type: string; qos_profile: { reliability: number; durability: number } }[];
  createPublisher(type: string, topic: string, options: object): RclPublisher;
  createSubscription(
    type: string | object,
    topic: string,
    options: object,
    onMessage: (message: never) => void,
  ): object;
  destroySubscription(subscription: object): void;
  createService(type: string, name: string, options: object, answer: (request: never) => Promise<unknown>): void;
  createClient(type: string, name: string): RclClient;
  spin(): void;
}

export interface Rcl {
  Context: new () => RclContext;
  Node: new (name: string, namespace: string, context: RclContext, options: object) => RclNode;
  QoS: new (history: number, depth: number, reliability: number, durability: number) => object;
  init(context: RclContext, argv: readonly string[]): Promise<void>;
  shutdown(context: RclContext): void;
  removeSignalHandlers(): void;
}

export interface RclAddon {
  getParameterOverrides(context: object): Block[] | undefined;
}

const ADDON = "build/Release/rclnodejs.node";

/** Beside an installed program, or in the sourced install when the program runs from a checkout. */
function findRclnodejs(): string {
  const prefixes = sourcedPrefixes();
  const shares = prefixes.map((prefix) => join(prefix, "share/goicp_localizer"));
  const found = [fileURLToPath(new URL("../../../..", import.meta.url)), ...shares]
    .map((share) => join(share, "rclnodejs/node_modules/rclnodejs"))
    .find((folder) => existsSync(join(folder, ADDON)));
  if (found && prefixes.length > 0) return found;
  throw new InputError(
    "ROS 2 and goicp_localizer are not both sourced. Source the workspace's install/setup.bash, " +
      "or run this through: npm run ros -- COMMAND",
  );
}

export function loadRclnodejs(): { rcl: Rcl; addon: RclAddon } {
  const folder = findRclnodejs();
  const require = createRequire(join(folder, "package.json"));
  let addon: RclAddon;
  try {
    // Left to itself, rclnodejs hides this error and deletes the addon in order to compile it again.
    addon = require(join(folder, ADDON)) as RclAddon;
  } catch (error) {
    throw new InputError(`rclnodejs does not load. Is the ROS 2 that it was built with sourced? ${messageOf(error)}`);
  }
  const rcl = (require("./index.js") as { default: Rcl }).default;
  // Its handler stops ROS and leaves the process running.
  rcl.removeSignalHandlers();
  return { rcl, addon };
}
