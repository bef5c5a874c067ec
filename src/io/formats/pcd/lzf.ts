import { InputError } from "../../../core/errors/input-error.js";
import { CHUNK_BYTES, type Cursor } from "../bytes/cursor.js";

/** A reference reaches at most this far back, so no more output than this has to be kept. */
const WINDOW_BYTES = 8192;
const LONGEST_TOKEN = 33;
const LONGEST_MATCH = 264;
/** The longest match takes three bytes to write. */
export const LZF_BEST_RATIO = LONGEST_MATCH / 3;

const damaged = (offset: number): InputError => new InputError(`its compressed data is damaged at byte ${offset}.`);

/** Unpacks tokens that start before `stop` while `output` has room. Gives the new end of the output. */
function unpackTokens(cursor: Cursor, stop: number, output: Uint8Array, from: number): number {
  const input = cursor.bytes;
  let at = cursor.at;
  let end = from;
  while (at < stop && end + LONGEST_MATCH <= output.length) {
    const control = input[at++];
    if (control < 32) {
      for (let left = control + 1; left > 0; left--) output[end++] = input[at++];
      continue;
    }
    const length = 2 + (control >> 5 === 7 ? 7 + input[at++] : control >> 5);
    let match = end - 1 - (((control & 31) << 8) | input[at++]);
    if (match < 0) throw damaged(cursor.offset + at - cursor.at);
    for (let left = length; left > 0; left--) output[end++] = output[match++];
  }
  cursor.at = at;
  return end;
}

/** Unpacks an LZF stream a piece at a time. `take` gets each piece with its offset, and must copy what it keeps. */
export async function unpackLzf(
  cursor: Cursor,
  packedBytes: number,
  unpackedBytes: number,
  take: (piece: Uint8Array, offset: number) => void,
): Promise<void> {
  const endOffset = cursor.offset + packedBytes;
  const output = new Uint8Array(WINDOW_BYTES + CHUNK_BYTES);
  let [kept, total] = [0, 0];
  while (cursor.offset < endOffset && total <= unpackedBytes) {
    const left = endOffset - cursor.offset;
    await cursor.need(Math.min(left, LONGEST_TOKEN), "its compressed data");
    const stop = cursor.at + (left <= cursor.buffered ? left : cursor.buffered - LONGEST_TOKEN + 1);
    const end = unpackTokens(cursor, stop, output, kept);
    take(output.subarray(kept, end), total);
    total += end - kept;
    kept = Math.min(end, WINDOW_BYTES);
    output.copyWithin(0, end - kept, end);
  }
  if (cursor.offset !== endOffset || total !== unpackedBytes) throw damaged(Math.min(cursor.offset, endOffset));
}
