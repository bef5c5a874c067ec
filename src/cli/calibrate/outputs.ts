// The files of --output and --merged.
import { resolve } from "node:path";
import type { CalibrationRecord } from "../../calibration/record.js";
import type { RigRecord } from "../../calibration/rig/record.js";
import { InputError } from "../../core/errors/input-error.js";
import { checkWritable, writeWhole } from "../../io/stored/write-whole.js";
import { encodePcd } from "../../io/formats/write-pcd.js";
import type { Points } from "../../core/geometry/vector.js";
import type { Invocation } from "../command.js";

export const OUTPUT_FLAGS = ["--output", "--merged"];

export async function checkOutputs({ operands, flags }: Invocation): Promise<void> {
  const taken = operands.map((path) => resolve(path));
  for (const flag of OUTPUT_FLAGS) {
    const path = flags.get(flag);
    if (path === undefined) continue;
    if (taken.includes(resolve(path)))
      throw new InputError(`${path}: ${flag} names a file that is already in use here.`);
    await checkWritable(path, flags.has("--overwrite"), "--overwrite");
    taken.push(resolve(path));
  }
}

/** What was not accepted has no record. */
export async function saveOutputs(
  record: CalibrationRecord | RigRecord | undefined,
  mergedCloud: () => Points,
  { flags, terminal }: Invocation,
): Promise<void> {
  const [output, merged, overwrite] = [flags.get("--output"), flags.get("--merged"), flags.has("--overwrite")];
  if (!record) return (output ?? merged) ? terminal.warn("Nothing was saved.") : undefined;
  if (output !== undefined) {
    // The YAML library takes longer to load than the rest of the command.
    const { saveCalibration } = await import("../../io/stored/calibration-file.js");
    await saveCalibration(output, record, { overwrite });
  }
  if (merged !== undefined) await writeWhole(merged, encodePcd(mergedCloud()), overwrite);
}
