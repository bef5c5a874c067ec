import { recordFromYaml, yamlFromRecord } from "../../calibration/record-yaml.js";
import type { CalibrationRecord } from "../../calibration/record.js";
import { rigRecordFromYaml, yamlFromRigRecord } from "../../calibration/rig/record-yaml.js";
import type { RigRecord } from "../../calibration/rig/record.js";
import { InputError } from "../../core/errors/input-error.js";
import { decodeText } from "../formats/bytes/encoding.js";
import { withFile } from "../formats/bytes/file-source.js";
import { parseYaml } from "../formats/yaml/yaml-text.js";
import { writeWhole } from "./write-whole.js";

const MAX_BYTES = 1 << 20;

/** Rejects with an `InputError` when the file exists, unless told to overwrite it. */
export function saveCalibration(
  path: string,
  record: CalibrationRecord | RigRecord,
  { overwrite = false } = {},
): Promise<void> {
  return writeWhole(path, "mounts" in record ? yamlFromRigRecord(record) : yamlFromRecord(record), overwrite);
}

function load<Loaded>(path: string, fromYaml: (tree: unknown) => Loaded): Promise<Loaded> {
  return withFile(path, async (bytes) => {
    if (bytes.size > MAX_BYTES)
      throw new InputError(`at ${bytes.size} bytes it is over the limit of 1 MiB for a calibration.`);
    return fromYaml(parseYaml(decodeText(await bytes.read(0, bytes.size)), "core"));
  });
}

/** Reads the file of two sensors. */
export function loadCalibration(path: string): Promise<CalibrationRecord> {
  return load(path, recordFromYaml);
}

/** Reads the file of a rig, or that of two sensors as a rig with one mount. */
export function loadRigCalibration(path: string): Promise<RigRecord> {
  return load(path, rigRecordFromYaml);
}
