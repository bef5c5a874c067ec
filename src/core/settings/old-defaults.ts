// A parameter file that was copied before `lead` existed spells out defaults that have since changed.
import type { Settings } from "./settings.js";

const OLD_MIN_INLIER_FRACTION = 0.8;

/** A setting as the file gives it. That may be text for a number. */
type InFile = (name: keyof Settings) => unknown;

/**
 * One warning for the old defaults of a file that are in effect, or nothing. A file with `lead` was written with the
 * present defaults in view, so its values were chosen.
 */
export function oldDefaultsWarning(inFile: InFile, inEffect: Partial<Settings>): string | undefined {
  if (inFile("lead") !== undefined) return undefined;
  const losses = [
    inFile("objective") === "truncated" &&
      inEffect.objective === "truncated" &&
      "objective: truncated switches off the rays, which charge for walls where the sensor saw through",
    Number(inFile("minInlierFraction")) === OLD_MIN_INLIER_FRACTION &&
      inEffect.minInlierFraction === OLD_MIN_INLIER_FRACTION &&
      `min_inlier_fraction: ${OLD_MIN_INLIER_FRACTION} switches off excusing hidden returns, such as those from people`,
  ].filter((loss) => loss !== false);
  if (losses.length === 0) return undefined;
  const [values, them] = losses.length > 1 ? ["old defaults", "both"] : ["an old default", "it"];
  return (
    `The parameter file keeps ${values}: ${losses.join(", and ")}. ` +
    `Set ${them} to auto for the new behaviour, or add lead: auto to keep ${them} without this warning.`
  );
}
