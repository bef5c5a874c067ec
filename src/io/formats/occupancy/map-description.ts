import { InputError } from "../../../core/errors/input-error.js";
import type { Pose } from "../../../core/geometry/pose.js";
import { rotationFromAxisAngle } from "../../../core/geometry/rotation.js";
import { isMapping, withLowerCaseKeys } from "../yaml/yaml.js";

/** The YAML half of a Nav2 map. */
export interface MapDescription {
  readonly image: string;
  readonly resolutionM: number;
  readonly mapFromGrid: Pose;
  readonly mode: "trinary" | "scale" | "raw";
  readonly negate: boolean;
  readonly occupiedThreshold: number;
  readonly freeThreshold: number;
  readonly warnings: readonly string[];
}

/** For a file without `free_thresh`. It leaves the map saver's grey, 205, unknown. */
const USUAL_FREE_THRESHOLD = 0.196;
const MODES = ["trinary", "scale", "raw"] as const;

const numberOf = (value: unknown): number =>
  typeof value === "string" && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value.trim()) ? Number(value) : NaN;

function switchOf(value: unknown): boolean | undefined {
  if (typeof value !== "string") return undefined;
  if (/^(0+(\.0+)?|false|no?|off)$/i.test(value)) return false;
  return /^(-?\d+(\.0+)?|true|y(es)?|on)$/i.test(value) ? true : undefined;
}

/** Also without its brackets, or in round ones. */
function itemsOf(list: unknown): unknown[] {
  if (typeof list === "string") return list.replace(/^[[(](.*)[\])]$/, "$1").split(/[,\uff0c]/);
  return Array.isArray(list) ? list : [];
}

/** The keys that the map server needs are needed here too, but for `free_thresh`, which decides no point of the map. */
export function describeMap(written: unknown): MapDescription {
  if (!isMapping(written)) throw new InputError("it is not a Nav2 map: it has no lines such as `image: map.pgm`.");
  const tree = withLowerCaseKeys(written);
  const refuse = (key: string, expected: string): never => {
    if (tree[key] === undefined) throw new InputError(`it has no ${key}, which must be ${expected}.`);
    const value = tree[key];
    const shown = (Array.isArray(value) ? value : [value]).map((part) => (typeof part === "string" ? part : "..."));
    throw new InputError(`its ${key} must be ${expected}, not "${shown.join(", ").slice(0, 60)}".`);
  };
  const { image, mode = "trinary" } = tree;
  const [resolutionM, occupiedThreshold] = [numberOf(tree.resolution), numberOf(tree.occupied_thresh)];
  const items = itemsOf(tree.origin);
  // ROS 1's saver prints this for a grid whose orientation was left all zero.
  const lacksYaw = typeof items[2] === "string" && /^-?\.?nan$/i.test(items[2]);
  const origin = items.map((item, i) => (i === 2 && lacksYaw ? 0 : numberOf(item)));
  if (!(resolutionM > 0 && resolutionM < 1e9)) refuse("resolution", "the metres of one pixel");
  if (origin.length !== 3 || !origin.every(Number.isFinite)) refuse("origin", "three numbers [x, y, yaw]");
  if (!(occupiedThreshold >= 0 && occupiedThreshold <= 1)) refuse("occupied_thresh", "a number from 0 to 1");
  const freeThreshold = numberOf(tree.free_thresh);
  const hasFreeThreshold = freeThreshold >= 0 && freeThreshold <= 1;
  const isMistyped = !hasFreeThreshold && tree.free_thresh !== undefined;
  return {
    image: typeof image === "string" && /^[^\0]+$/.test(image) ? image : refuse("image", "the name of a file"),
    resolutionM,
    mapFromGrid: { rotation: rotationFromAxisAngle([0, 0, origin[2]]), translation: [origin[0], origin[1], 0] },
    mode:
      MODES.find((known) => typeof mode === "string" && known === mode.toLowerCase()) ??
      refuse("mode", "trinary, scale or raw"),
    negate: switchOf(tree.negate) ?? refuse("negate", "0 or 1"),
    occupiedThreshold,
    freeThreshold: hasFreeThreshold ? freeThreshold : USUAL_FREE_THRESHOLD,
    warnings: [
      ...(isMistyped ? [`Its free_thresh is not a number from 0 to 1, so ${USUAL_FREE_THRESHOLD} is used.`] : []),
      ...(lacksYaw ? ["The yaw of its origin is not a number, so 0 is used."] : []),
    ],
  };
}
