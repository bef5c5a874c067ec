import type { Localizer } from "../engine/localizer.js";
import { InputError } from "../errors/input-error.js";
import { loadMap } from "../files/load-map.js";
import { type Cloud, readCloud } from "../formats/read-cloud.js";
import { EXIT, type Invocation } from "./command.js";

export async function readCloudAloud(path: string, { terminal }: Invocation, read = readCloud): Promise<Cloud> {
  terminal.status(`Reading ${path}`);
  const cloud = await read(path);
  for (const warning of cloud.warnings) terminal.warn(`${path}: ${warning}`);
  return cloud;
}

export function loadMapAloud(path: string, { settings, terminal }: Invocation): Promise<Localizer> {
  terminal.status(`Reading ${path}`);
  return loadMap(path, {
    ...settings,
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
