import { parse } from "@foxglove/rosmsg";
import standard from "@foxglove/rosmsg-msgs-common";
import { MessageReader as Ros1Reader } from "@foxglove/rosmsg-serialization";
import { MessageReader as CdrReader } from "@foxglove/rosmsg2-serialization";
import { InputError, messageOf } from "../../../core/errors/input-error.js";
import { cloudFromLivox, cloudFromRos1Livox, LIVOX_FIELDS, type LivoxCloud } from "../messages/livox.js";
import { unpackedCdr } from "./decompress.js";
import { isLivox } from "./scan-types.js";
import type { Channel, StoredMessage } from "./storage.js";

type Definitions = ReturnType<typeof parse>;
type Decoder = (data: Uint8Array) => unknown;

/** What a Livox message holds besides its frame's name and its points, with the most padding. */
const LIVOX_SPARE_BYTES = 52;

const decoders = new WeakMap<Channel, Decoder>();

function definitionsOf({ type, encoding, definition }: Channel): Definitions {
  const isRos2 = encoding === "cdr";
  // The first releases of ROS 1 had the header in another package.
  if (definition?.trim()) return parse(definition.replace(/\broslib\/Header\b/g, "std_msgs/Header"), { ros2: isRos2 });
  const known: Record<string, Definitions[number]> = isRos2 ? standard.ros2jazzy : standard.ros1;
  if (!known[type]) throw new Error("the bag has no definition of it");
  const used = new Set([known[type]]);
  for (const { definitions } of used) for (const field of definitions) if (field.isComplex) used.add(known[field.type]);
  return [...used];
}

/** A fork of the driver may have changed the message, and is then read by its definition. */
function isUsualLivox(channel: Channel): boolean {
  if (!isLivox(channel.type)) return false;
  if (!channel.definition?.trim()) return true;
  const fields = definitionsOf(channel)
    .filter(({ name = "" }, i) => i === 0 || name.endsWith("CustomPoint"))
    .flatMap(({ definitions }) => definitions.filter(({ isConstant }) => !isConstant))
    .map(({ isComplex, type, arrayLength, name }) =>
      isComplex ? name : `${type}${arrayLength ? `[${arrayLength}]` : ""} ${name}`,
    );
  return fields.join(", ") === LIVOX_FIELDS;
}

/** Without a definition, only its length can give a fork's message away. One more field adds a fifth. */
function decodeLivoxCdr(stored: Uint8Array): LivoxCloud {
  const data = unpackedCdr(stored);
  const cloud = cloudFromLivox(data);
  if (data.length > 1.1 * cloud.data.length + Buffer.byteLength(cloud.header.frame_id) + LIVOX_SPARE_BYTES)
    throw new Error("it is longer than the usual message of that name");
  return cloud;
}

function decoderOf(channel: Channel): Decoder {
  const { encoding } = channel;
  if (encoding !== "cdr" && encoding !== "ros1") throw new Error(`it is encoded as "${encoding}", not as cdr or ros1`);
  if (isUsualLivox(channel)) return encoding === "cdr" ? decodeLivoxCdr : cloudFromRos1Livox;
  const definitions = definitionsOf(channel);
  // The ROS 1 reader writes these names into the code that it compiles.
  const names = definitions.flatMap(({ name = "", definitions: fields }) => [
    name,
    ...fields.flatMap((f) => [f.name, f.type]),
  ]);
  if (!names.every((name) => /^[\w/]*$/.test(name)))
    throw new Error("its definition has a name that ROS does not allow");
  const reader = encoding === "cdr" ? new CdrReader(definitions) : new Ros1Reader(definitions);
  return (stored) => {
    const data = encoding === "cdr" ? unpackedCdr(stored) : stored;
    // The readers check an array against the end of the buffer, so the message must have its own.
    return reader.readMessage(data.length === data.buffer.byteLength ? data : new Uint8Array(data));
  };
}

/**
 * Decodes by the bag's own definition, or by the standard one when it has none, and hands the fields to `take`.
 * The usual Livox message comes as a PointCloud2.
 */
export function decodeMessage<Fields, T>({ channel, data }: StoredMessage, take: (fields: Fields) => T): T {
  try {
    const decode = decoders.get(channel) ?? decoderOf(channel);
    decoders.set(channel, decode);
    // A definition may lack fields that its type's name promises, so `take` may fail too.
    return take(decode(data) as Fields);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = messageOf(error).split("\n")[0].slice(0, 200);
    throw new InputError(`a message of ${data.length} bytes cannot be read as ${channel.type}: ${cause}.`, {
      cause: error,
    });
  }
}
