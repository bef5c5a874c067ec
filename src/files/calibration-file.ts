import { recordFromYaml, yamlFromRecord } from "../calibration/record-yaml.js";
import type { CalibrationRecord } from "../calibration/record.js";
import { InputError } from "../errors/input-error.js";
import { decodeText } from "../formats/bytes/encoding.js";
import { withFile } from "../formats/bytes/file-source.js";
import { writeWhole } from "./write-whole.js";

const MAX_BYTES = 1 << 20;

/** Rejects with an `InputError` when the file exists, unless told to overwrite it. */
export function saveCalibration(path: string, record: CalibrationRecord, { overwrite = false } = {}): Promise<void> {
  return writeWhole(path, yamlFromRecord(record), overwrite);
}

export function loadCalibration(path: string): Promise<CalibrationRecord> {
  return withFile(path, async (bytes) => {
    if (bytes.size > MAX_BYTES) throw new InputError(`at ${bytes.size} bytes it is too large for a calibration.`);
    return recordFromYaml(decodeText(await bytes.read(0, bytes.size)));
  });
}
