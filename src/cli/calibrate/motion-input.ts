// A stretch of both sensors' frames, from one bag or from two.
import { type Sensor, SENSORS } from "../../calibration/captures.js";
import type { Stretch } from "../../calibration/motion/result.js";
import { MAX_STRETCH_S, StretchCollector } from "../../calibration/motion/stretch.js";
import { namingFile } from "../../core/errors/file-error.js";
import { InputError } from "../../core/errors/input-error.js";
import { isBag } from "../../io/formats/bag/bag-files.js";
import type { Bag } from "../../io/formats/bag/bag.js";
import { chooseTopic } from "../../io/formats/bag/topic-choice.js";
import type { TransformBuffer } from "../../robot/frames/transform-buffer.js";
import { number } from "../../core/settings/value-kinds.js";
import type { Flag, Invocation } from "../command.js";
import { openBagAloud } from "../input-files.js";
import { flagValue } from "./options.js";

export const MOTION_FLAGS: readonly Flag[] = [
  {
    name: "--motion",
    description: "For views that never overlap: join the maps that each sensor builds as the rig moves.",
  },
  { name: "--start-s", value: "S", description: "With --motion, begin this long after the first frame. Default: 0." },
  {
    name: "--duration-s",
    value: "S",
    description: `With --motion, use this many seconds. Default and most: ${MAX_STRETCH_S}.`,
  },
];

export interface ReadStretch {
  readonly stretch: Stretch;
  readonly frames: Partial<Record<Sensor, string>>;
  readonly transforms?: TransformBuffer;
}

interface Span {
  readonly startS: number;
  readonly durationS: number;
}

function spanOf(invocation: Invocation): Span {
  return {
    startS: flagValue(invocation, "--start-s", number({ from: 0, to: 1_000_000 }), 0),
    durationS: flagValue(invocation, "--duration-s", number({ above: 0, to: MAX_STRETCH_S }), MAX_STRETCH_S),
  };
}

async function readBag(
  bag: Bag,
  sensors: readonly Sensor[],
  collector: StretchCollector,
  { startS, durationS }: Span,
  { flags, terminal }: Invocation,
): Promise<Omit<ReadStretch, "stretch">> {
  const { path } = bag;
  const topics = sensors.map((sensor) => chooseTopic(bag, flags.get(`--${sensor}-topic`), `--${sensor}-topic`).name);
  if (topics[0] === topics[1]) throw new InputError(`${path}: the parent and the child are both ${topics[0]}.`);
  const frames: ReadStretch["frames"] = {};
  let transforms: TransformBuffer | undefined;
  let firstNs: bigint | undefined;
  let atS = 0;
  for await (const message of bag.scans(topics)) {
    atS = Number(message.logTimeNs - (firstNs ??= message.logTimeNs)) / 1e9;
    if (atS > startS + durationS) break;
    if (atS < startS) continue;
    const sensor = sensors[topics.indexOf(message.topic)];
    const scan = await namingFile(path, () => message.decode());
    collector.add(sensor, scan.stampS, () => ({ points: scan.points, pointTimesS: scan.pointTimesS() }));
    frames[sensor] = scan.frame || undefined;
    ({ transforms } = message);
  }
  if (atS < startS)
    throw new InputError(`${path}: --start-s is ${startS}, and its frames end after ${atS.toFixed(1)} s.`);
  if (atS > startS + durationS && !flags.has("--duration-s"))
    terminal.warn(`${path}: Only ${durationS} s of it are used. Choose them with --start-s and --duration-s.`);
  return { frames, transforms };
}

/** Undefined without `--motion`. */
export async function readStretchAloud(invocation: Invocation): Promise<ReadStretch | undefined> {
  const { operands, flags } = invocation;
  if (!flags.has("--motion")) {
    const idle = MOTION_FLAGS.find(({ name }) => flags.has(name));
    if (idle) throw new InputError(`${idle.name} chooses a stretch of motion, so it needs --motion.`);
    return undefined;
  }
  const idle = ["--frames", "--no-free-space"].find((flag) => flags.has(flag));
  if (idle) throw new InputError(`${idle} is for a rig that stands still, so it does not go with --motion.`);
  if (operands.length !== 2) throw new InputError("--motion takes one PARENT and one CHILD, which may be one bag.");
  const [span, collector] = [spanOf(invocation), new StretchCollector()];
  let read: ReadStretch = { stretch: collector, frames: {} };
  for (const path of new Set(operands)) {
    if (!(await isBag(path))) throw new InputError(`${path}: --motion needs a bag, with the frames of a moving rig.`);
    const sensors = SENSORS.filter((_, i) => operands[i] === path);
    const bag = await openBagAloud(path, invocation);
    const { frames, transforms } = await readBag(bag, sensors, collector, span, invocation).finally(() => bag.close());
    read = { ...read, frames: { ...read.frames, ...frames }, transforms };
  }
  invocation.terminal.status("Building each sensor's map");
  return read;
}
