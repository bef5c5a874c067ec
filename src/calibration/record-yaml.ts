// The saved form of a calibration. Every version that was ever written must stay readable.
import { parse, stringify } from "yaml";
import type { Verdict } from "../certificate/result.js";
import { InputError, messageOf } from "../errors/input-error.js";
import { quaternionFromRotation, rotationFromQuaternion } from "../geometry/rotation.js";
import { mapAxes, type Vec3 } from "../geometry/vector.js";
import { equationOf } from "./link-text.js";
import type { CalibrationRecord, FrameLink } from "./record.js";

const FORMAT = "goicp_calibration";
const VERSION = 1;
const VERDICTS: readonly Verdict[] = ["unique", "ambiguous", "no_match", "undecided"];

const xyz = ([x, y, z]: Vec3): object => ({ x, y, z });

function fieldsOf(link: FrameLink): object {
  return {
    parent_frame: link.parentFrame,
    child_frame: link.childFrame,
    equation: equationOf(link),
    translation_m: xyz(link.parentFromChild.translation),
    quaternion: quaternionFromRotation(link.parentFromChild.rotation),
  };
}

export function yamlFromRecord(record: CalibrationRecord): string {
  const { sensors, root, verdict, overlap, rmseM, uncertainty, certificate } = record;
  const fields = {
    format: FORMAT,
    version: VERSION,
    ...fieldsOf(sensors),
    root_link: root && { ...fieldsOf(root), replaces: root.replaces },
    verdict,
    overlap,
    rmse_m: rmseM,
    uncertainty: { position_m: xyz(uncertainty.positionM), rotation_deg: xyz(uncertainty.rotationDeg) },
    certificate,
  };
  // Quoted, a frame named `on` or `1e3` stays text for readers of YAML 1.1 too.
  return stringify(fields, { defaultStringType: "QUOTE_DOUBLE", defaultKeyType: "PLAIN", lineWidth: 0 });
}

/** Reads fields by their dotted paths, and names the path of one that is wrong. */
class Fields {
  constructor(private readonly tree: unknown) {}

  at(path: string): unknown {
    return path.split(".").reduce((node, key) => (node as Record<string, unknown> | undefined)?.[key], this.tree);
  }

  checked<T>(path: string, expected: string, isAllowed: (value: unknown) => boolean): T {
    const value = this.at(path);
    if (isAllowed(value)) return value as T;
    throw new InputError(`${path} ${value === undefined ? "is missing" : `must be ${expected}`}.`);
  }

  number = (path: string): number => this.checked(path, "a number", Number.isFinite);

  vector = (path: string): Vec3 => mapAxes((axis) => this.number(`${path}.${"xyz"[axis]}`));

  link(prefix: string): FrameLink {
    const [parentFrame, childFrame] = ["parent_frame", "child_frame"].map((key) =>
      this.checked<string>(prefix + key, "a frame's name", (name) => typeof name === "string" && name !== ""),
    );
    const [x, y, z, w] = [..."xyzw"].map((key) => this.number(`${prefix}quaternion.${key}`));
    if (Math.abs(Math.hypot(x, y, z, w) - 1) > 0.005) throw new InputError(`${prefix}quaternion must have length 1.`);
    const rotation = rotationFromQuaternion({ x, y, z, w });
    return {
      parentFrame,
      childFrame,
      parentFromChild: { rotation, translation: this.vector(`${prefix}translation_m`) },
    };
  }
}

function parseYaml(text: string): unknown {
  try {
    return parse(text, { logLevel: "error" });
  } catch (error) {
    throw new InputError(`it is not valid YAML: ${messageOf(error).split("\n")[0].replace(/:$/, "")}.`);
  }
}

export function recordFromYaml(text: string): CalibrationRecord {
  const fields = new Fields(parseYaml(text));
  if (fields.at("format") !== FORMAT) throw new InputError(`it is not a calibration: it lacks "format: ${FORMAT}".`);
  const version = fields.number("version");
  if (version !== VERSION) {
    throw new InputError(
      `it has version ${version}, and this release reads version ${VERSION}. Update goicp_localizer.`,
    );
  }
  const hasRoot = fields.at("root_link") !== undefined;
  return {
    sensors: fields.link(""),
    ...(hasRoot && { root: { ...fields.link("root_link."), replaces: fields.at("root_link.replaces") === true } }),
    verdict: fields.checked("verdict", VERDICTS.join(" or "), (word) => VERDICTS.includes(word as Verdict)),
    overlap: fields.number("overlap"),
    rmseM: fields.number("rmse_m"),
    uncertainty: {
      positionM: fields.vector("uncertainty.position_m"),
      rotationDeg: fields.vector("uncertainty.rotation_deg"),
    },
    certificate: fields.checked("certificate", "a mapping", (value) => typeof value === "object" && value !== null),
  };
}
