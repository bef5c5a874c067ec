// One capture from two operands, each a cloud file or a bag.
import { type Capture, type Sensor, SENSORS } from "../../calibration/captures.js";
import { DEFAULT_FRAMES, FrameCollector } from "../../calibration/frame-collector.js";
import { namingFile } from "../../errors/file-error.js";
import { InputError } from "../../errors/input-error.js";
import { isBag } from "../../formats/bag/bag-files.js";
import type { Bag } from "../../formats/bag/bag.js";
import { chooseTopic } from "../../formats/bag/topic-choice.js";
import type { TransformBuffer } from "../../frames/transform-buffer.js";
import { norm } from "../../geometry/vector.js";
import { REFUSED, wholeNumber } from "../../settings/value-kinds.js";
import type { Invocation } from "../command.js";
import { openBagAloud, readCloudAloud } from "../input-files.js";

export interface ReadCapture {
  readonly capture: Capture;
  /** Known from a bag only. */
  readonly frames: Partial<Record<Sensor, string>>;
  readonly transforms?: TransformBuffer;
}

function framesWanted({ flags }: Invocation): number {
  const kind = wholeNumber({ from: 1, to: 100 });
  const wanted = kind.read(flags.get("--frames") ?? DEFAULT_FRAMES);
  if (wanted === REFUSED) throw new InputError(`--frames must be ${kind.accepts}, not ${flags.get("--frames")}.`);
  return wanted;
}

async function readFile(
  path: string,
  sensor: Sensor,
  collector: FrameCollector,
  invocation: Invocation,
): Promise<void> {
  const { points, cloudFromSensor } = await readCloudAloud(path, invocation);
  if (points.length === 0) throw new InputError(`${path}: it has no points.`);
  if (cloudFromSensor && norm(cloudFromSensor.translation) > 0) {
    invocation.terminal.warn(
      `${path}: Its VIEWPOINT is not its origin. The transform is the origin's; add --no-free-space.`,
    );
  }
  collector.add(sensor, points);
}

/** Reads the first frames of one or both sensors. */
async function readBag(
  bag: Bag,
  sensors: readonly Sensor[],
  collector: FrameCollector,
  { flags }: Invocation,
): Promise<Omit<ReadCapture, "capture">> {
  const { path } = bag;
  const topics = sensors.map((sensor) => chooseTopic(bag, flags.get(`--${sensor}-topic`), `--${sensor}-topic`).name);
  if (topics[0] === topics[1]) throw new InputError(`${path}: the parent and the child are both ${topics[0]}.`);
  const frames: ReadCapture["frames"] = {};
  let transforms: TransformBuffer | undefined;
  for await (const message of bag.scans(topics)) {
    const sensor = sensors[topics.indexOf(message.topic)];
    const { points, frame } = await namingFile(path, () => message.decode());
    if (points.length > 0) collector.add(sensor, points);
    frames[sensor] = frame || undefined;
    ({ transforms } = message);
    if (sensors.every((each) => collector.hasEnough(each))) break;
  }
  const empty = sensors.findIndex((sensor) => collector[sensor].length === 0);
  if (empty >= 0) throw new InputError(`${path}: no message on ${topics[empty]} has points.`);
  return { frames, transforms };
}

export async function readCaptureAloud(paths: Record<Sensor, string>, invocation: Invocation): Promise<ReadCapture> {
  const collector = new FrameCollector(framesWanted(invocation));
  let read: ReadCapture = { capture: collector, frames: {} };
  for (const path of new Set([paths.parent, paths.child])) {
    const sensors = SENSORS.filter((sensor) => paths[sensor] === path);
    if (await isBag(path)) {
      const bag = await openBagAloud(path, invocation);
      const { frames, transforms } = await readBag(bag, sensors, collector, invocation).finally(() => bag.close());
      read = { ...read, frames: { ...read.frames, ...frames }, transforms };
    } else for (const sensor of sensors) await readFile(path, sensor, collector, invocation);
  }
  return read;
}
