// Which of a bag's images hold depth, and which CameraInfo belongs to each. The first message of each topic tells.
import { InputError } from "../../../core/errors/input-error.js";
import { decodeMessage } from "./message-decoder.js";
import { isImage } from "./scan-types.js";
import { frameOf, type Header } from "./stamp.js";
import type { StoredMessage, Topic } from "./storage.js";

export interface DepthTopic {
  readonly infoTopic: string;
  /** Sentences for the user about what was guessed. */
  readonly doubts: readonly string[];
}

export interface DepthTopics {
  readonly usable: ReadonlyMap<Topic, DepthTopic>;
  /** For the images that seem to hold depth and cannot be used. */
  readonly obstacles: ReadonlyMap<Topic, string>;
}

interface Glimpse {
  readonly name: string;
  readonly frame: string;
  readonly width?: number;
  readonly height?: number;
  /** Of a packed image it is the format, such as `16UC1; compressedDepth png`. */
  readonly encoding: string;
}

const INFO_TYPE = "sensor_msgs/CameraInfo";
/** Cameras send these in the encodings of depth too. */
const OTHER_QUANTITY =
  /^(ir|infra|infrared|nir|nearir|thermal|confidence|conf|disparity|amplitude|intensity|signal|reflec|reflectivity|noise|gray|grey)$/;

/** The last word that names a quantity decides, as in `/depth_camera/ir/image`. */
function quantityIn(name: string): "depth" | "other" | undefined {
  const plain = name.toLowerCase().replace(/_to_[a-z]+/g, "");
  const words = plain.split(/[^a-z]+/).filter((word) => word.includes("depth") || OTHER_QUANTITY.test(word));
  return words.length === 0 ? undefined : words.at(-1)!.includes("depth") ? "depth" : "other";
}

async function glimpse(name: string, messages: AsyncIterable<StoredMessage>): Promise<Glimpse | InputError> {
  type Fields = Omit<Glimpse, "encoding"> & { header: Header; encoding?: string; format?: string };
  const take = ({ header, width, height, encoding, format }: Fields): Glimpse => ({
    ...{ name, width, height },
    frame: frameOf(header),
    encoding: String(encoding ?? format),
  });
  try {
    for await (const message of messages) return decodeMessage(message, take);
    return new InputError("none of its messages is whole.");
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** The frame is the surest sign, then the place that image_transport gives it. */
function pair(image: Glimpse, infos: readonly Glimpse[]): DepthTopic | undefined {
  const unpacked = image.name.replace(/\/compressed(Depth)?$/, "");
  const places = [`${unpacked}/camera_info`, unpacked.replace(/[^/]*$/, "camera_info")];
  const isBeside = ({ name }: Glimpse): boolean => places.includes(name);
  const hasFrame = ({ frame }: Glimpse): boolean => frame !== "" && frame === image.frame;
  const hasSize = ({ width, height }: Glimpse): boolean =>
    image.width === undefined || (width === image.width && height === image.height);
  const score = (info: Glimpse): number =>
    8 * Number(hasFrame(info)) +
    4 * Number(isBeside(info)) +
    2 * Number(hasSize(info)) +
    Number(quantityIn(info.name) === "depth");
  const nearness = ({ name }: Glimpse): number => sharedLength(name, image.name);
  const best = [...infos].sort((a, b) => score(b) - score(a) || nearness(b) - nearness(a)).at(0);
  if (!best) return undefined;
  const isNamedDepth = /depth/i.test(`${image.name} ${image.frame}`) || image.encoding.startsWith("32FC1");
  const doubts = isNamedDepth
    ? []
    : [`${image.name} is read as depth in millimetres, though its name does not say so.`];
  if (isBeside(best) || (hasFrame(best) && hasSize(best))) return { infoTopic: best.name, doubts };
  if (!hasFrame(best) && !hasSize(best)) return undefined;
  const doubt =
    `${image.name} has no CameraInfo of its own, so it is read with ${best.name}, which is for another ` +
    `${hasFrame(best) ? "size" : "frame"}. If that is another lens, the points are wrong: record the depth image's camera_info.`;
  return { infoTopic: best.name, doubts: [...doubts, doubt] };
}

function holdsDepth({ name, encoding }: Glimpse): boolean {
  return (
    /^(16UC1|32FC1)\b|compressedDepth/.test(encoding) || (/^mono16\b/.test(encoding) && quantityIn(name) === "depth")
  );
}

export async function findDepthTopics(
  topics: readonly Topic[],
  messagesOn: (name: string) => AsyncIterable<StoredMessage>,
): Promise<DepthTopics> {
  const [usable, obstacles] = [new Map<Topic, DepthTopic>(), new Map<Topic, string>()];
  const glimpseInfos = async (): Promise<Glimpse[]> => {
    const glimpses: (Glimpse | InputError)[] = [];
    for (const { name, type } of topics) if (type === INFO_TYPE) glimpses.push(await glimpse(name, messagesOn(name)));
    return glimpses.filter((each): each is Glimpse => !(each instanceof InputError));
  };
  let infos: Glimpse[] | undefined;
  for (const topic of topics.filter(({ name, type }) => isImage(type) && quantityIn(name) !== "other")) {
    const image = await glimpse(topic.name, messagesOn(topic.name));
    if (image instanceof InputError) obstacles.set(topic, `cannot be read: ${image.message}`);
    else if (!holdsDepth(image)) {
      const encoding = image.encoding.slice(0, 40);
      if (quantityIn(topic.name)) obstacles.set(topic, `is ${encoding}, and depth is 16UC1 or 32FC1.`);
    } else if (/\b(rvl|jpe?g|tiff)\b/.test(image.encoding)) {
      obstacles.set(topic, "is not packed as PNG. Unpack it with the republish node of image_transport.");
    } else {
      const paired = pair(image, (infos ??= await glimpseInfos()));
      if (paired) usable.set(topic, paired);
      else obstacles.set(topic, "is a depth image without its CameraInfo. Record that camera's camera_info too.");
    }
  }
  return { usable, obstacles };
}
