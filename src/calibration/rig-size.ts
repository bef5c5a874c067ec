// A rig is small, so the natural domain of its proof is a box around the parent.
import { InputError } from "../core/errors/input-error.js";
import type { Pose } from "../core/geometry/pose.js";
import type { Settings } from "../core/settings/settings.js";

export type RigSize = number | "auto";

/** An `auto` size is the least number of steps that holds the child with this much to spare. */
const AUTO = { leastM: 0.5, stepM: 0.25, room: 1.25 };

export const regionOf = (sizeM: number): number[] => [-sizeM, -sizeM, sizeM, sizeM, -sizeM, sizeM];

/** Gives the region that a size stands for. */
export function checkRigSize(rigSizeM: RigSize, { region }: Settings): Settings["region"] {
  if (rigSizeM === "auto") return region;
  if (!(typeof rigSizeM === "number" && rigSizeM > 0))
    throw new InputError(`rig_size_m must be auto or a length above 0, not ${rigSizeM}.`);
  if (region) throw new InputError("rig_size_m and region both limit the child's position: give one of them.");
  return rigSizeM === Infinity ? undefined : regionOf(rigSizeM);
}

/** It holds every smaller rig too, so a transform that is wrongly far off still has the right one as a rival. */
export function autoSizeM({ translation }: Pose): number {
  const neededM = AUTO.room * Math.max(...translation.map(Math.abs));
  return Math.max(AUTO.leastM, AUTO.stepM * Math.ceil(neededM / AUTO.stepM));
}

/** The size that a region stands for, if it is a rig's. */
export function sizeOf(region: Settings["region"]): number | undefined {
  return region?.length === 6 && regionOf(region[2]).every((limitM, i) => limitM === region[i]) ? region[2] : undefined;
}
