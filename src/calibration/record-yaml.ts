// The saved form of a calibration. Every version that was ever written must stay readable.
import { stringify } from "yaml";
import type { Slide, Verdict } from "../core/certificate/result.js";
import { InputError } from "../core/errors/input-error.js";
import { quaternionFromRotation, rotationFromQuaternion } from "../core/geometry/rotation.js";
import type { Vec3 } from "../core/geometry/vector.js";
import { equationOf } from "./link-text.js";
import type { CalibrationRecord, FrameLink } from "./record.js";
import type { MountRecord } from "./rig/record.js";
import { Fields, isBranch, withNumbersUnquoted } from "./yaml-fields.js";

const FORMAT = "goicp_calibration";
const PAIR_VERSION = 1;
export const RIG_VERSION = 2;
const VERDICTS: readonly Verdict[] = ["unique", "ambiguous", "no_match", "undecided"];
/** Readers of YAML 1.1 take these for line breaks, or refuse them. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

const xyz = ([x, y, z]: Vec3): object => ({ x, y, z });

function linkFields(link: FrameLink): object {
  return {
    parent_frame: link.parentFrame,
    child_frame: link.childFrame,
    equation: equationOf(link),
    translation_m: xyz(link.parentFromChild.translation),
    quaternion: quaternionFromRotation(link.parentFromChild.rotation),
  };
}

export function mountFields({ sensors, root, uncertainty }: MountRecord): Record<string, unknown> {
  return {
    ...linkFields(sensors),
    root_link: root && { ...linkFields(root), replaces: root.replaces },
    uncertainty: { position_m: xyz(uncertainty.positionM), rotation_deg: xyz(uncertainty.rotationDeg) },
  };
}

export function calibrationFields(record: CalibrationRecord): object {
  const { verdict, overlap, rmseM, certificate } = record;
  const unknown = record.unknown?.map(({ kind, direction }) => ({ kind, direction: xyz(direction) }));
  const { uncertainty, ...links } = mountFields(record);
  return { ...links, verdict, overlap, rmse_m: rmseM, uncertainty, unknown, certificate };
}

export function yamlOf(version: number, fields: object): string {
  // Quoted, a frame named `on` or `1e3` stays text for readers of YAML 1.1 too.
  const text = stringify(
    { format: FORMAT, version, ...fields },
    { defaultStringType: "QUOTE_DOUBLE", defaultKeyType: "PLAIN", lineWidth: 0, aliasDuplicateObjects: false },
  );
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export const yamlFromRecord = (record: CalibrationRecord): string => yamlOf(PAIR_VERSION, calibrationFields(record));

/** The fields of a calibration whose version is known. */
export function documentOf(tree: unknown): Fields {
  const fields = new Fields(tree);
  if (String(fields.at("format")).toLowerCase() !== FORMAT)
    throw new InputError(`it is not a calibration: it lacks "format: ${FORMAT}".`);
  const version = fields.number("version");
  if (version === PAIR_VERSION || version === RIG_VERSION) return fields;
  throw new InputError(
    `it has version ${version}, and this release reads versions ${PAIR_VERSION} and ${RIG_VERSION}. Update goicp_localizer.`,
  );
}

function readLink(fields: Fields): FrameLink {
  const [parentFrame, childFrame] = [fields.frame("parent_frame"), fields.frame("child_frame")];
  const [x, y, z, w] = [..."xyzw"].map((key) => fields.number(`quaternion.${key}`));
  if (Math.abs(Math.hypot(x, y, z, w) - 1) > 0.005)
    throw new InputError(`${fields.nameOf("quaternion")} must have length 1.`);
  const rotation = rotationFromQuaternion({ x, y, z, w });
  return { parentFrame, childFrame, parentFromChild: { rotation, translation: fields.vector("translation_m") } };
}

export function readMount(fields: Fields): MountRecord {
  const hasRoot = fields.at("root_link") !== undefined;
  const root = fields.within("root_link");
  return {
    sensors: readLink(fields),
    ...(hasRoot && { root: { ...readLink(root), replaces: root.isOn("replaces") } }),
    uncertainty: {
      positionM: fields.vector("uncertainty.position_m"),
      rotationDeg: fields.vector("uncertainty.rotation_deg"),
    },
  };
}

export const readVerdict = (fields: Fields): Verdict => fields.word("verdict", VERDICTS);

const readSlide = (fields: Fields): Slide => ({
  kind: fields.word("kind", ["translation", "rotation"]),
  direction: fields.vector("direction"),
});

export function readCalibration(fields: Fields): CalibrationRecord {
  return {
    ...readMount(fields),
    verdict: readVerdict(fields),
    overlap: fields.number("overlap"),
    rmseM: fields.number("rmse_m"),
    ...(fields.at("unknown") !== undefined && { unknown: fields.list("unknown").map(readSlide) }),
    certificate: withNumbersUnquoted(fields.checked("certificate", "a mapping", isBranch)) as Record<string, unknown>,
  };
}

export function recordFromYaml(tree: unknown): CalibrationRecord {
  const fields = documentOf(tree);
  if (fields.number("version") === PAIR_VERSION) return readCalibration(fields);
  throw new InputError(`it has version ${RIG_VERSION}, which holds a whole rig. Read it with loadRigCalibration.`);
}
