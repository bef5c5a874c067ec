import type { Localizer } from "../core/engine/localizer.js";
import type { MapStore } from "../core/engine/map-store.js";
import { InputError } from "../core/errors/input-error.js";
import { loadMap } from "../io/stored/load-map.js";
import type { Bag } from "../io/formats/bag/bag.js";
import { type Cloud, readCloud } from "../io/formats/read-cloud.js";
import { EXIT, type Flag, type Invocation } from "./command.js";

export const TOPIC_FLAG: Flag = {
  name: "--topic",
  value: "NAME",
  description: "The topic with the scans, in a bag that has several.",
};

/** Warnings are printed, and also added to `warnings`. */
export async function openBagAloud(path: string, { terminal }: Invocation, warnings: string[] = []): Promise<Bag> {
  terminal.status(`Reading ${path}`);
  // The readers of bags take longer to load than the rest of the command.
  const { openBag } = await import("../io/formats/bag/bag.js");
  return openBag(path, (sentence) => {
    warnings.push(sentence);
    terminal.warn(sentence);
  });
}

export async function readCloudAloud(path: string, { terminal }: Invocation): Promise<Cloud> {
  terminal.status(`Reading ${path}`);
  const cloud = await readCloud(path);
  for (const warning of cloud.warnings) terminal.warn(`${path}: ${warning}`);
  return cloud;
}

export function loadMapAloud(path: string, { settings, terminal }: Invocation, store?: MapStore): Promise<Localizer> {
  terminal.status(`Reading ${path}`);
  return loadMap(path, {
    ...settings,
    store,
    onWarning: (sentence) => terminal.warn(sentence),
    onProgress: (share) => terminal.status(`Building tables ${Math.floor(100 * share)}%  ${path}`),
  });
}

/** Reports one bad file among many and gives its exit code. `identity` names it in the JSON line that it still gets. */
export function reportBadFile(error: unknown, identity: object, { flags, terminal }: Invocation): number {
  if (!(error instanceof InputError)) throw error;
  terminal.error(error.message);
  if (flags.has("--json")) terminal.printJson({ ...identity, error: error.message });
  return EXIT.badInput;
}
