import { DOMParser, type Element, onErrorStopParsing } from "@xmldom/xmldom";
import { InputError, messageOf } from "../../../core/errors/input-error.js";
import type { Pose } from "../../../core/geometry/pose.js";
import { NO_ROTATION, rotationFromQuaternion } from "../../../core/geometry/rotation.js";
import { mapAxes } from "../../../core/geometry/vector.js";
import { excerpt } from "../text/lines.js";
import { childOf, childrenOf } from "../xml.js";
import type { Field } from "./field-stream.js";

export interface Scan {
  /** For messages, such as `scan 2`. */
  readonly label: string;
  readonly count: number;
  readonly fileOffset: number;
  readonly cloudFromScan: Pose;
  readonly isSpherical: boolean;
  /** The three coordinates, and then the invalid state if there is one. */
  readonly fields: readonly Field[];
}

const SYSTEMS = [
  ["cartesianX", "cartesianY", "cartesianZ", "cartesianInvalidState"],
  ["sphericalRange", "sphericalAzimuth", "sphericalElevation", "sphericalInvalidState"],
];

const damaged = (element: Element, fault: string): InputError =>
  new InputError(`its XML is damaged: ${excerpt(element.tagName)} in its line ${element.lineNumber ?? 1} ${fault}.`);

function numberIn(element: Element, text: string | null, otherwise: number): number {
  const value = text?.trim() ? Number(text) : otherwise;
  if (!Number.isFinite(value)) throw damaged(element, `has ${excerpt(text ?? "")} for a number`);
  return value;
}

function integerIn(element: Element, attribute: string, otherwise?: bigint): bigint {
  const text = element.getAttribute(attribute)?.trim() ?? String(otherwise);
  if (!/^[-+]?\d{1,19}$/.test(text)) throw damaged(element, `has no whole number for ${attribute}`);
  return BigInt(text);
}

function readField(element: Element, stream: number): Field {
  const type = element.getAttribute("type");
  if (type === "Float") return { stream, bits: element.getAttribute("precision") === "single" ? 32 : 64 };
  if (type !== "Integer" && type !== "ScaledInteger") throw damaged(element, "is not a number");
  const minimum = integerIn(element, "minimum", -(2n ** 63n));
  const span = integerIn(element, "maximum", 2n ** 63n - 1n) - minimum;
  if (span < 0n || span >= 2n ** 64n) throw damaged(element, "has impossible bounds");
  const scale = numberIn(element, element.getAttribute("scale"), 1);
  const offset = numberIn(element, element.getAttribute("offset"), 0);
  return { stream, bits: span === 0n ? 0 : span.toString(2).length, integer: { minimum, scale, offset } };
}

function readPose(pose: Element | undefined): Pose {
  const part = (group: string, name: string): number => {
    const element = childOf(childOf(pose, group), name);
    return element ? numberIn(element, element.textContent, 0) : 0;
  };
  const [w, x, y, z] = [..."wxyz"].map((name) => part("rotation", name));
  return {
    // Writers that have no rotation leave it out, or leave it at zero.
    rotation: Math.hypot(w, x, y, z) === 0 ? NO_ROTATION : rotationFromQuaternion({ w, x, y, z }),
    translation: mapAxes((axis) => part("translation", "xyz"[axis])),
  };
}

function readScan(scan: Element, index: number): Scan[] {
  const label = `scan ${index + 1}`;
  const points = childOf(scan, "points");
  if (!points) throw damaged(scan, "has no points");
  const [count, fileOffset] = ["recordCount", "fileOffset"].map((name) => Number(integerIn(points, name)));
  if (count < 0 || fileOffset < 0) throw damaged(points, "has a negative count or offset");
  if (count === 0) return [];
  if (childrenOf(childOf(points, "codecs")).some((codec) => !childOf(codec, "bitPackCodec"))) {
    throw new InputError(`${label} is packed with a vendor's own codec. Export it again as standard E57.`);
  }
  const prototype = childOf(points, "prototype");
  // Each value has a stream, in the order of the XML, however deep an extension has nested it.
  const values = [...(prototype?.getElementsByTagName("*") ?? [])].filter(
    (element) => !/^(Structure|Vector)$/.test(element.getAttribute("type") ?? ""),
  );
  const system = SYSTEMS.find((names) => names.slice(0, 3).every((name) => childOf(prototype, name)));
  if (!system) throw new InputError(`${label} has neither three Cartesian nor three spherical coordinates.`);
  const fields = system
    .flatMap((name) => childOf(prototype, name) ?? [])
    .map((element) => readField(element, values.indexOf(element)));
  const cloudFromScan = readPose(childOf(scan, "pose"));
  return [{ label, count, fileOffset, cloudFromScan, isSpherical: system === SYSTEMS[1], fields }];
}

function parse(xml: string): Element | undefined {
  try {
    // Some writers pad it with zeros, or use an extension's prefix without declaring it.
    const prefixes = [...xml.matchAll(/<([a-z_][\w.-]*):/gi)].map(([, prefix]) => [prefix, `urn:${prefix}`] as const);
    const parser = new DOMParser({ onError: onErrorStopParsing, xmlns: Object.fromEntries(prefixes) });
    return parser.parseFromString(xml.split("\0", 1)[0], "text/xml").documentElement ?? undefined;
  } catch (error) {
    throw new InputError(`its XML is damaged: ${excerpt(messageOf(error))}.`, { cause: error });
  }
}

/** The scans that have points. */
export function describeScans(xml: string): Scan[] {
  return childrenOf(childOf(parse(xml), "data3D")).flatMap(readScan);
}
