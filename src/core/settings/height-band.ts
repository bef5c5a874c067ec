import { InputError } from "../errors/input-error.js";
import type { Spelling } from "./spelling.js";

/** Heights above a robot's base, or above the floor that it stands on. */
export interface HeightBand {
  readonly minHeightM: number;
  readonly maxHeightM: number;
}

/** Clear of the floor and under table tops: about what a robot's laser maps. */
export const HEIGHT_BAND: HeightBand = { minHeightM: 0.15, maxHeightM: 0.65 };

export function checkHeightBand({ minHeightM, maxHeightM }: HeightBand, spell: Spelling): void {
  if (maxHeightM > minHeightM) return;
  throw new InputError(`${spell("maxHeightM")} (${maxHeightM}) must be above ${spell("minHeightM")} (${minHeightM}).`);
}
