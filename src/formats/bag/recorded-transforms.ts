import { InputError } from "../../errors/input-error.js";
import { type StampedTransform, TransformBuffer } from "../../frames/transform-buffer.js";
import type { Quaternion } from "../../geometry/rotation.js";
import { decodeMessage } from "./message-decoder.js";
import { type Header, NS_PER_S, nsFromHeader, secondsFromNs } from "./stamp.js";
import type { StoredMessage, Topic } from "./storage.js";

interface TfMessage {
  readonly transforms: readonly {
    readonly header: Header;
    readonly child_frame_id: string;
    readonly transform: { readonly translation: Omit<Quaternion, "w">; readonly rotation: Quaternion };
  }[];
}

/** A scan is often recorded before the transforms for its stamp. */
const AHEAD_NS = 2n * NS_PER_S;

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
  return topics
    .filter(({ type }) => /^tf(2_msgs\/TF|\/tf)Message$/.test(type))
    .map(({ name }) => name)
    .filter((name) => /(^|\/)tf(_static)?$/.test(name) && isAbove(name.replace(/tf(_static)?$/, "")));
}

/** Plays a bag's TF into a buffer. Each topic has its own stream, so no scan is held while TF is read ahead. */
export class RecordedTransforms {
  readonly buffer = new TransformBuffer();
  private readonly waiting = new Map<AsyncGenerator<StoredMessage>, IteratorResult<StoredMessage>>();
  private hasWarned = false;

  constructor(
    private readonly streams: readonly AsyncGenerator<StoredMessage>[],
    private readonly warn: (sentence: string) => void,
  ) {}

  async playPast(logTimeNs: bigint): Promise<void> {
    for (const stream of this.streams) {
      const advance = (): Promise<IteratorResult<StoredMessage>> =>
        stream.next().catch((error) => (this.passOver(error), { done: true, value: undefined }));
      let next = this.waiting.get(stream) ?? (await advance());
      for (; !next.done && next.value.logTimeNs <= logTimeNs + AHEAD_NS; next = await advance()) this.play(next.value);
      this.waiting.set(stream, next);
    }
  }

  async close(): Promise<void> {
    for (const stream of this.streams) await stream.return(undefined);
  }

  private play(message: StoredMessage): void {
    const add = message.channel.topic.endsWith("_static") ? "addStatic" : "add";
    this.attempt(() => {
      for (const transform of decodeMessage(message, transformsOf)) this.attempt(() => this.buffer[add](transform));
    });
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.passOver(error);
    }
  }

  private passOver(error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    if (!this.hasWarned) this.warn(`Some of its TF was ignored: ${error.message}`);
    this.hasWarned = true;
  }
}
