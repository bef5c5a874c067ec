// A rig's captures from the operands, which give a file for each sensor, capture after capture.
import { checkFrameNames, type RigCapture } from "../../calibration/rig/captures.js";
import { checkTree } from "../../calibration/rig/record.js";
import { InputError } from "../../core/errors/input-error.js";
import { isBag } from "../../io/formats/bag/bag-files.js";
import type { TransformBuffer } from "../../robot/frames/transform-buffer.js";
import type { Invocation } from "../command.js";
import { type ReadSensors, readSensorsAloud } from "./sensor-input.js";

export interface ReadRig {
  readonly parentFrame: string;
  readonly captures: readonly RigCapture[];
  readonly transforms?: TransformBuffer;
}

/** An entry may be empty: a sensor in a cloud file has no topic, and one in a bag brings its name. */
function listsOf({ flags, operands }: Invocation): { names: string[]; topics: string[]; count: number } {
  const [names, topics] = ["--rig", "--rig-topics"].map((flag) =>
    (flags.get(flag)?.split(",") ?? []).map((entry) => entry.trim()),
  );
  const count = names.length || topics.length;
  if (topics.length > 0 && topics.length !== count)
    throw new InputError(`--rig names ${count} sensors, and --rig-topics ${topics.length}.`);
  if (count < 3) {
    throw new InputError(
      `A rig has three sensors or more, with commas between them, not ${count}. Give two as PARENT CHILD alone.`,
    );
  }
  if (operands.length % count !== 0) {
    throw new InputError(
      `Each capture needs a file for each of the ${count} sensors, and there are ${operands.length}. Repeat a bag for each sensor in it.`,
    );
  }
  return { names, topics, count };
}

export async function readRigAloud(invocation: Invocation): Promise<ReadRig> {
  const { operands } = invocation;
  const { names, topics, count } = listsOf(invocation);
  for (const [at, path] of operands.entries()) {
    const topic = topics[at % count];
    if (topic && !(await isBag(path))) throw new InputError(`${path}: it is not a bag, so it has no topic ${topic}.`);
  }
  const read: ReadSensors[] = [];
  for (let at = 0; at < operands.length; at += count) {
    const sources = operands.slice(at, at + count).map((path, i) => ({
      path,
      label: names[i] || `sensor ${i + 1}`,
      role: "parent" as const,
      topic: topics[i] || undefined,
      topicFlag: "--rig-topics",
    }));
    read.push(await readSensorsAloud(sources, invocation));
  }
  const [{ sensors, transforms }] = read;
  const frames = sensors.map(({ frameId }, i) => names[i] || frameId || "");
  if (frames.includes(""))
    throw new InputError(`${operands[frames.indexOf("")]} does not name its frame. Name each sensor with --rig.`);
  checkFrameNames(frames);
  checkTree(frames, transforms);
  const captures = read.map((each) => Object.fromEntries(each.sensors.map((sensor, i) => [frames[i], sensor.frames])));
  return { parentFrame: frames[0], captures, transforms };
}
