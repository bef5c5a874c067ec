import { InputError } from "../../../core/errors/input-error.js";
import { loadDepthUnpacker, type PackedImageLayout } from "../messages/compressed-depth.js";
import {
  type CameraInfoLayout,
  DepthCamera,
  type DepthImageLayout,
  isRectifiedTopic,
} from "../messages/depth-image.js";
import { decodeMessage } from "./message-decoder.js";
import { PACKED_IMAGE_TYPE } from "./scan-types.js";
import type { StoredMessage } from "./storage.js";

/** The returns of a depth image, and how many pixels it has. */
export type DepthReader = (image: DepthImageLayout | PackedImageLayout) => { points: Float32Array; count: number };

/** A driver sends the CameraInfo just after its image. */
const INFO_LAG_NS = 10_000_000n;

/** ROS 1 names the matrices in capitals. */
function infoOf(fields: CameraInfoLayout & Partial<Record<"D" | "K" | "P", ArrayLike<number>>>): CameraInfoLayout {
  return { ...fields, d: fields.D ?? fields.d, k: fields.K ?? fields.k, p: fields.P ?? fields.p };
}

/** Plays a depth camera's CameraInfo beside its images. The first holds from the start, however late it came. */
export class RecordedCamera {
  private readonly camera: DepthCamera;
  private current?: StoredMessage;
  private next?: IteratorResult<StoredMessage>;

  constructor(
    topic: string,
    private readonly infos: AsyncGenerator<StoredMessage>,
  ) {
    this.camera = new DepthCamera(isRectifiedTopic(topic));
  }

  async readerFor({ channel, logTimeNs }: StoredMessage): Promise<DepthReader> {
    this.next ??= await this.infos.next();
    while (!this.next.done && (!this.current || this.next.value.logTimeNs <= logTimeNs + INFO_LAG_NS)) {
      // A reader may use its buffer again for the next message.
      this.current = { ...this.next.value, data: new Uint8Array(this.next.value.data) };
      this.next = await this.infos.next();
    }
    const { current, camera } = this;
    const unpack = channel.type === PACKED_IMAGE_TYPE ? await loadDepthUnpacker() : undefined;
    return (fields) => {
      if (!current) throw new InputError("none of the depth image's CameraInfo messages is whole.");
      const image = unpack?.(fields as PackedImageLayout) ?? (fields as DepthImageLayout);
      return { points: camera.pointsOf(image, decodeMessage(current, infoOf)), count: image.width * image.height };
    };
  }

  async close(): Promise<void> {
    await this.infos.return(undefined);
  }
}
