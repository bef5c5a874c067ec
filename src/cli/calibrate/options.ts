// The flags that a pair and a rig share.
import { ACCEPT, DEFAULT_ACCEPT } from "../../calibration/accept.js";
import type { CalibrateOptions } from "../../calibration/calibrate.js";
import { RIG_SIZE } from "../../calibration/rig/size-kind.js";
import { InputError } from "../../core/errors/input-error.js";
import { REFUSED, type ValueKind } from "../../core/settings/value-kinds.js";
import type { Invocation } from "../command.js";

export function flagValue<T>({ flags }: Invocation, flag: string, kind: ValueKind<T>, otherwise: T): T {
  const value = flags.has(flag) ? kind.read(flags.get(flag)) : otherwise;
  if (value === REFUSED) throw new InputError(`${flag} must be ${kind.accepts}, not ${flags.get(flag)}.`);
  return value;
}

export function optionsOf(invocation: Invocation): Omit<CalibrateOptions, "onProgress"> {
  const { flags, settings } = invocation;
  const rigSizeM = flagValue(invocation, "--rig-size-m", RIG_SIZE, "auto");
  if (rigSizeM !== "auto" && settings.region)
    throw new InputError("--rig-size-m and --region both limit the child's position. Give one of them.");
  return {
    ...settings,
    accept: flagValue(invocation, "--accept", ACCEPT, DEFAULT_ACCEPT.saving),
    freeSpace: !flags.has("--no-free-space"),
    rigSizeM,
  };
}
