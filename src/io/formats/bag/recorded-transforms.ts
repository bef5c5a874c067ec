import { InputError } from "../../../core/errors/input-error.js";
import { type StampedTransform, TransformBuffer } from "../../../robot/frames/transform-buffer.js";
import type { Quaternion } from "../../../core/geometry/rotation.js";
import { decodeMessage } from "./message-decoder.js";
import { type Header, JUMP_NS, JUMP_S, NS_PER_S, nsFromHeader, secondsFromNs } from "./stamp.js";
import type { StoredMessage, Topic } from "./storage.js";

interface TfMessage {
  readonly transforms: readonly {
    readonly header: Header;
    readonly child_frame_id: string;
    readonly transform: { readonly translation: Omit<Quaternion, "w">; readonly rotation: Quaternion };
  }[];
}

/** A scan is often recorded before the transforms for its stamp. */
export const TF_AHEAD_S = 2;
const AHEAD_NS = BigInt(TF_AHEAD_S) * NS_PER_S;

function transformsOf({ transforms }: TfMessage): StampedTransform[] {
  return transforms.map(({ header, child_frame_id, transform: { translation, rotation } }) => ({
    parent: String(header.frame_id),
    child: String(child_frame_id),
    stampS: secondsFromNs(nsFromHeader(header)),
    translation: [translation.x, translation.y, translation.z],
    rotation: { ...rotation },
  }));
}

/** `tf` and `tf_static` in each namespace above the sensors. Another robot's may use the same names for its frames. */
export function transformTopics(topics: readonly Topic[], sensors: readonly string[]): string[] {
  const isAbove = (namespace: string): boolean =>
    namespace === "/" || sensors.some((name) => name.startsWith(namespace));
  // In ROS 1 one topic may have both types.
  const names = topics.filter(({ type }) => /^tf(2_msgs\/TF|\/tf)Message$/.test(type)).map(({ name }) => name);
  return [...new Set(names)].filter(
    (name) => /(^|\/)tf(_static)?$/.test(name) && isAbove(name.replace(/tf(_static)?$/, "")),
  );
}

export const isStatic = (topic: string): boolean => topic.endsWith("_static");

/** Counts how often the recorder's time has jumped back. */
class Passes {
  private count = 0;
  private lastNs?: bigint;

  at(logTimeNs: bigint): number {
    if (logTimeNs < (this.lastNs ?? logTimeNs) - JUMP_NS) this.count++;
    this.lastNs = logTimeNs;
    return this.count;
  }
}

interface Waiting {
  readonly transforms: readonly StampedTransform[];
  readonly isStatic: boolean;
  readonly logTimeNs: bigint;
  readonly pass: number;
}

interface Stream {
  readonly messages: AsyncGenerator<StoredMessage>;
  readonly passes: Passes;
  next?: Waiting;
}

/** Plays a bag's TF into a buffer. Each topic has its own stream, so no scan is held while TF is read ahead. */
export class RecordedTransforms {
  readonly buffer = new TransformBuffer();
  private readonly streams: Stream[];
  private readonly passes = new Passes();
  private readonly lastStampsS = new Map<string, number>();
  private hasStarted = false;
  private hasWarned = false;

  constructor(
    streams: readonly AsyncGenerator<StoredMessage>[],
    private readonly warn: (sentence: string) => void,
  ) {
    this.streams = streams.map((messages) => ({ messages, passes: new Passes() }));
  }

  async playPast(logTimeNs: bigint): Promise<void> {
    const pass = this.passes.at(logTimeNs);
    for (const stream of this.streams) {
      if (!this.hasStarted) {
        await this.advance(stream);
        // A mount holds from the start, however late the recorder got it.
        if (stream.next?.isStatic) this.play(stream.next);
      }
      for (; stream.next && this.isDue(stream.next, logTimeNs, pass); await this.advance(stream))
        this.play(stream.next);
    }
    this.hasStarted = true;
  }

  async close(): Promise<void> {
    for (const { messages } of this.streams) await messages.return(undefined);
  }

  /** Nothing is read ahead across a jump back in time, since the scans before the jump still need the TF before it. */
  private isDue(next: Waiting, logTimeNs: bigint, pass: number): boolean {
    if (next.pass !== pass) return next.pass < pass;
    const isJump = !next.isStatic && next.transforms.some((transform) => this.jumpsBack(transform));
    return next.logTimeNs <= logTimeNs + (isJump ? 0n : AHEAD_NS);
  }

  private jumpsBack({ child, stampS }: StampedTransform): boolean {
    return stampS < (this.lastStampsS.get(child) ?? stampS) - JUMP_S;
  }

  private async advance(stream: Stream): Promise<void> {
    const next = await stream.messages.next().catch((error) => this.passOver(error));
    stream.next = undefined;
    if (!next || next.done) return;
    const { channel, logTimeNs } = next.value;
    const transforms = this.attempt(() => decodeMessage(next.value, transformsOf)) ?? [];
    stream.next = { transforms, isStatic: isStatic(channel.topic), logTimeNs, pass: stream.passes.at(logTimeNs) };
  }

  private play({ transforms, isStatic }: Waiting): void {
    for (const transform of transforms) {
      this.attempt(() => {
        // A static link replaces the frame's history, which after a jump would blend the two passes.
        if (isStatic || this.jumpsBack(transform)) this.buffer.addStatic(transform);
        if (isStatic) return;
        this.buffer.add(transform);
        this.lastStampsS.set(transform.child, transform.stampS);
      });
    }
  }

  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      return this.passOver(error);
    }
  }

  private passOver(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    if (!this.hasWarned) this.warn(`Some of its TF was ignored: ${error.message}`);
    this.hasWarned = true;
  }
}
