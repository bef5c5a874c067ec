// One capture from an operand for each sensor, each a cloud file or a bag.
import { type Capture, type Sensor, SENSORS } from "../../calibration/captures.js";
import { DEFAULT_FRAMES } from "../../calibration/frame-collector.js";
import { SensorFrames } from "../../calibration/rig/sensor-frames.js";
import { namingFile } from "../../core/errors/file-error.js";
import { InputError } from "../../core/errors/input-error.js";
import { isBag } from "../../io/formats/bag/bag-files.js";
import type { Bag } from "../../io/formats/bag/bag.js";
import { chooseTopic } from "../../io/formats/bag/topic-choice.js";
import type { TransformBuffer } from "../../robot/frames/transform-buffer.js";
import { norm, type Points } from "../../core/geometry/vector.js";
import { wholeNumber } from "../../core/settings/value-kinds.js";
import type { Invocation } from "../command.js";
import { openBagAloud, readCloudAloud } from "../input-files.js";
import { flagValue } from "./options.js";

export interface Source {
  readonly path: string;
  /** What a message calls the sensor. */
  readonly label: string;
  readonly role: Sensor;
  readonly topic: string | undefined;
  readonly topicFlag: string;
}

export interface ReadSensors {
  /** In the order of the sources. A frame's name is known from a bag only. */
  readonly sensors: readonly { readonly frames: readonly Points[]; readonly frameId?: string }[];
  readonly transforms?: TransformBuffer;
}

export interface ReadCapture {
  readonly capture: Capture;
  /** Known from a bag only. */
  readonly frames: Partial<Record<Sensor, string>>;
  readonly transforms?: TransformBuffer;
}

interface Reader extends Source {
  readonly gathered: SensorFrames;
  frameId?: string;
}

async function readFile({ path, gathered }: Reader, invocation: Invocation): Promise<void> {
  const { points, cloudFromSensor } = await readCloudAloud(path, invocation);
  if (points.length === 0) throw new InputError(`${path}: it has no points.`);
  if (cloudFromSensor && norm(cloudFromSensor.translation) > 0) {
    invocation.terminal.warn(
      `${path}: Its VIEWPOINT, or scanner pose, is not its origin. The transform is the origin's; add --no-free-space.`,
    );
  }
  gathered.add(points);
}

/** Reads the first frames of the sensors that are in this bag. */
async function readBag(bag: Bag, readers: readonly Reader[]): Promise<TransformBuffer | undefined> {
  const { path } = bag;
  const topics = readers.map(({ topic, topicFlag }) => chooseTopic(bag, topic, topicFlag).name);
  for (const [i, topic] of topics.entries()) {
    const first = topics.indexOf(topic);
    if (first < i) throw new InputError(`${path}: ${readers[first].label} and ${readers[i].label} are both ${topic}.`);
  }
  let transforms: TransformBuffer | undefined;
  for await (const message of bag.scans(topics)) {
    const reader = readers[topics.indexOf(message.topic)];
    const { points, frame } = await namingFile(path, () => message.decode());
    if (points.length > 0) reader.gathered.add(points);
    reader.frameId = frame || undefined;
    ({ transforms } = message);
    if (readers.every(({ gathered }) => gathered.hasEnough)) break;
  }
  const empty = readers.findIndex(({ gathered }) => gathered.frames.length === 0);
  if (empty >= 0) throw new InputError(`${path}: no message on ${topics[empty]} has points.`);
  return transforms;
}

export async function readSensorsAloud(sources: readonly Source[], invocation: Invocation): Promise<ReadSensors> {
  const wanted = flagValue(invocation, "--frames", wholeNumber({ from: 1, to: 100 }), DEFAULT_FRAMES);
  const readers = sources.map((source): Reader => ({ ...source, gathered: new SensorFrames(source.role, wanted) }));
  let transforms: TransformBuffer | undefined;
  for (const path of new Set(sources.map((source) => source.path))) {
    const inIt = readers.filter((reader) => reader.path === path);
    if (await isBag(path)) {
      const bag = await openBagAloud(path, invocation);
      transforms = await readBag(bag, inIt).finally(() => bag.close());
    } else for (const reader of inIt) await readFile(reader, invocation);
  }
  return { sensors: readers.map(({ gathered, frameId }) => ({ frames: gathered.frames, frameId })), transforms };
}

export async function readCaptureAloud(paths: Record<Sensor, string>, invocation: Invocation): Promise<ReadCapture> {
  const sources = SENSORS.map((role) => {
    const topicFlag = `--${role}-topic`;
    return { path: paths[role], label: `the ${role}`, role, topic: invocation.flags.get(topicFlag), topicFlag };
  });
  const { sensors, transforms } = await readSensorsAloud(sources, invocation);
  const [parent, child] = sensors;
  const frames = { parent: parent.frameId, child: child.frameId };
  return { capture: { parent: parent.frames, child: child.frames }, frames, transforms };
}
