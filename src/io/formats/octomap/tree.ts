import { InputError } from "../../../core/errors/input-error.js";
import type { Cursor } from "../bytes/cursor.js";
import type { TreeHeader } from "./header.js";

/** A node's lowest corner and its side, in voxels from the map's origin. */
export interface Cube {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly side: number;
}

const ROOT: Cube = { x: -32768, y: -32768, z: -32768, side: 65536 };
/** What a `.bt` file says of each child, in two bits. The remaining value is a free leaf. */
const [ABSENT, OCCUPIED, STORED] = [0, 2, 3];

function childOf({ x, y, z, side }: Cube, index: number): Cube {
  const half = side / 2;
  return { x: x + (index & 1) * half, y: y + ((index >> 1) & 1) * half, z: z + (index >> 2) * half, side: half };
}

/** An `.ot` file stores every node that exists, and has one bit for each child. */
function asTwoBits(children: number): number {
  let states = 0;
  for (let index = 0; index < 8; index++) if ((children >> index) & 1) states |= STORED << (2 * index);
  return states;
}

/** Visits the occupied leaves. Both kinds of file list their nodes depth first. */
export async function forEachOccupied(cursor: Cursor, header: TreeHeader, visit: (leaf: Cube) => void): Promise<void> {
  const { valueBytes, nodeCount } = header;
  const recordBytes = valueBytes === undefined ? 2 : valueBytes + 1;
  const waiting = nodeCount > 0 ? [ROOT] : [];
  let found = waiting.length;
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (cursor.buffered < recordBytes) await cursor.need(recordBytes, "its tree");
    const { view, at } = cursor;
    const states = valueBytes === undefined ? view.getUint16(at, true) : asTwoBits(view.getUint8(at + valueBytes));
    if (states !== 0 && node.side === 1) {
      throw new InputError(`it is damaged: the node at byte ${cursor.offset} is deeper than a tree's 16 levels.`);
    }
    // Log-odds of 0 are OctoMap's default threshold, a probability of one half.
    if (states === 0 && valueBytes !== undefined && view.getFloat32(at, true) >= 0) visit(node);
    cursor.at += recordBytes;
    for (let index = 7; index >= 0; index--) {
      const state = (states >> (2 * index)) & 3;
      if (state !== ABSENT) found++;
      if (state === OCCUPIED) visit(childOf(node, index));
      if (state === STORED) waiting.push(childOf(node, index));
    }
  }
  if (found !== nodeCount) {
    throw new InputError(
      `it is damaged: its header counts ${nodeCount} nodes, but its tree ends at byte ${cursor.offset} with ${found}.`,
    );
  }
}
