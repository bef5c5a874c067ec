import { namingFile } from "../../core/errors/file-error.js";
import { InputError } from "../../core/errors/input-error.js";
import type { Bag, RecordedScan } from "../../io/formats/bag/bag.js";
import { isLaser } from "../../io/formats/bag/scan-types.js";
import { textFromNs } from "../../io/formats/bag/stamp.js";
import { chooseTopic } from "../../io/formats/bag/topic-choice.js";
import type { TransformBuffer } from "../../robot/frames/transform-buffer.js";
import { rotate } from "../../core/geometry/rotation.js";
import { Z_AXIS } from "../../core/geometry/vector.js";
import type { Flag, Invocation } from "../command.js";
import { TOPIC_FLAG } from "../input-files.js";
import type { BadScan, Recording, Scan } from "./scan.js";

export const BAG_FLAGS: readonly Flag[] = [
  TOPIC_FLAG,
  { name: "--every", value: "N", description: "Search only every Nth scan of a bag, from the first." },
  { name: "--base-frame-id", value: "FRAME", description: "Also give the pose of this frame, through the bag's TF." },
  { name: "--odom-frame-id", value: "FRAME", description: "The frame whose z axis is the vertical. Default: odom." },
];

export function strideOf({ flags }: Invocation): number {
  const text = flags.get("--every") ?? "1";
  if (!/^[1-9]\d*$/.test(text)) throw new InputError(`--every must be a whole number from 1, not ${text}.`);
  return Number(text);
}

/** The vertical comes from odometry, which knows when the robot leans. Without any, the base is taken as level. */
function placeByTf(
  { frame, stampS }: RecordedScan,
  transforms: TransformBuffer,
  { flags }: Invocation,
): Pick<Recording, "up" | "scanFromOdom" | "scanFromBase"> {
  const [askedBase, askedOdom] = [flags.get("--base-frame-id"), flags.get("--odom-frame-id")];
  const base = transforms.lookup(frame, askedBase ?? "base_link", stampS);
  const odom = transforms.lookup(frame, askedOdom ?? "odom", stampS);
  if (askedBase && !base.pose) throw new InputError(`${base.reason}. Check --base-frame-id.`);
  const hasOdometry = odom.pose !== undefined || odom.problem !== "unconnected";
  if (askedOdom && !hasOdometry) throw new InputError(`${odom.reason}. Check --odom-frame-id.`);
  const scanFromLevel = hasOdometry ? odom.pose : base.pose;
  return {
    up: frame && scanFromLevel ? rotate(scanFromLevel.rotation, Z_AXIS) : undefined,
    scanFromOdom: odom.pose,
    scanFromBase: base.pose,
  };
}

export async function* bagScans(bag: Bag, invocation: Invocation): AsyncGenerator<Scan | BadScan> {
  const { path } = bag;
  const { name: topic, type } = chooseTopic(bag, invocation.flags.get(TOPIC_FLAG.name), TOPIC_FLAG.name);
  const stride = strideOf(invocation);
  let index = 0;
  for await (const message of bag.scans([topic])) {
    if (index++ % stride !== 0) continue;
    const nameAt = (ns: bigint): string => `${path}:${topic}@${textFromNs(ns)}`;
    const read = (): Scan => {
      const scan = message.decode();
      const { points, frame, stampNs } = scan;
      const placement = placeByTf(scan, message.transforms, invocation);
      const recording = { bag: path, topic, frame, stampNs, isLaser: isLaser(type), ...placement };
      return { name: nameAt(stampNs), points, recording };
    };
    const name = nameAt(message.logTimeNs);
    yield await namingFile(name, read).catch((error: unknown) => ({ name, error }));
  }
}
