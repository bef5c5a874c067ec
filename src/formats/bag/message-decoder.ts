import { parse } from "@foxglove/rosmsg";
import standard from "@foxglove/rosmsg-msgs-common";
import { MessageReader as Ros1Reader } from "@foxglove/rosmsg-serialization";
import { MessageReader as CdrReader } from "@foxglove/rosmsg2-serialization";
import { InputError, messageOf } from "../../errors/input-error.js";
import { unpackedCdr } from "./decompress.js";
import type { Channel, StoredMessage } from "./storage.js";

type Definitions = ReturnType<typeof parse>;
type Decoder = (data: Uint8Array) => unknown;

const decoders = new WeakMap<Channel, Decoder>();

function definitionsOf({ type, encoding, definition }: Channel): Definitions {
  const isRos2 = encoding === "cdr";
  if (definition?.trim()) return parse(definition, { ros2: isRos2 });
  const known: Record<string, Definitions[number]> = isRos2 ? standard.ros2jazzy : standard.ros1;
  if (!known[type]) throw new Error("the bag has no definition of it");
  const used = new Set([known[type]]);
  for (const { definitions } of used) for (const field of definitions) if (field.isComplex) used.add(known[field.type]);
  return [...used];
}

function decoderOf(channel: Channel): Decoder {
  const { encoding } = channel;
  if (encoding !== "cdr" && encoding !== "ros1") throw new Error(`it is encoded as "${encoding}", not as cdr or ros1`);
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

/** Decodes by the bag's own definition, or by the standard one when it has none, and hands the fields to `take`. */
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
