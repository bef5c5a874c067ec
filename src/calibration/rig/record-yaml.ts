// The saved form of a rig, which is version 2. Two sensors stay in version 1, which every release reads.
import { InputError } from "../../core/errors/input-error.js";
import {
  calibrationFields,
  documentOf,
  mountFields,
  readCalibration,
  readMount,
  readVerdict,
  RIG_VERSION,
  yamlFromRecord,
  yamlOf,
} from "../record-yaml.js";
import { linkToPublish } from "../record.js";
import type { Fields } from "../yaml-fields.js";
import { type MountRecord, rigOfPair, type RigRecord } from "./record.js";
import type { PoseGap, RigLoop } from "./result.js";

const NOTE =
  "Use the transforms under sensors, which are fitted together. The verdict and the certificate of each pair " +
  "speak of that pair's own transform, which is joint_fit_shift away from them.";

export function yamlFromRigRecord({ verdict, mounts, pairs, loops }: RigRecord): string {
  if (mounts.length === 1) return yamlFromRecord({ ...pairs[0], ...mounts[0] });
  return yamlOf(RIG_VERSION, {
    note: NOTE,
    verdict,
    // The poses come last, and the count after them, so that a file that was cut short is not a smaller rig.
    loops,
    pairs: pairs.map((pair) => ({ ...calibrationFields(pair), joint_fit_shift: pair.jointFitShift })),
    sensors: mounts.map(mountFields),
    sensor_count: mounts.length + 1,
  });
}

const readGap = (fields: Fields, path: string): PoseGap => ({
  metres: fields.number(`${path}.metres`),
  degrees: fields.number(`${path}.degrees`),
});

const readLoop = (fields: Fields): RigLoop => ({
  frames: fields.list("frames").map((name) => name.frame("")),
  error: readGap(fields, "error"),
  limit: readGap(fields, "limit"),
});

function checkMounts(mounts: readonly MountRecord[], sensorCount: number): void {
  if (mounts.length === 0 || mounts.length + 1 !== sensorCount)
    throw new InputError(`sensor_count is ${sensorCount}, but sensors lists ${mounts.length} beside the parent.`);
  const { parentFrame } = mounts[0].sensors;
  const stray = mounts.findIndex(({ sensors }) => sensors.parentFrame !== parentFrame);
  if (stray >= 0) throw new InputError(`sensors.${stray}.parent_frame must be ${parentFrame}, as for the first.`);
  for (const links of [mounts.map(({ sensors }) => sensors), mounts.map(linkToPublish)]) {
    const frames = [parentFrame, ...links.map(({ childFrame }) => childFrame)];
    const twice = frames.find((frame, i) => frames.indexOf(frame) < i);
    if (twice !== undefined) throw new InputError(`sensors places the frame ${twice} twice.`);
  }
}

/** Reads either version. */
export function rigRecordFromYaml(tree: unknown): RigRecord {
  const fields = documentOf(tree);
  if (fields.number("version") !== RIG_VERSION) return rigOfPair(readCalibration(fields));
  const mounts = fields.list("sensors").map(readMount);
  checkMounts(mounts, fields.number("sensor_count"));
  const pairs = fields
    .list("pairs")
    .map((pair) => ({ ...readCalibration(pair), jointFitShift: readGap(pair, "joint_fit_shift") }));
  if (pairs.length < mounts.length) throw new InputError(`pairs has too few to join ${mounts.length + 1} sensors.`);
  return { verdict: readVerdict(fields), mounts, pairs, loops: fields.list("loops").map(readLoop) };
}
