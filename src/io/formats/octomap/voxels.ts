import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { Cursor } from "../bytes/cursor.js";
import { warnOfExcess } from "../bytes/records.js";
import type { Cloud } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { readTreeHeader } from "./header.js";
import { type Cube, forEachOccupied } from "./tree.js";

/** Two bytes can describe a block of billions of voxels. A measured map has a few voxels for each byte. */
const BASE_VOXELS = 10_000_000;
const VOXELS_PER_BYTE = 100;

const surfaceVoxels = (side: number): number => side ** 3 - Math.max(0, side - 2) ** 3;

/** No sensor sees the inside of a block. */
function addSurface({ x, y, z, side }: Cube, resolutionM: number, points: PointCollector): void {
  const last = side - 1;
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) {
      const step = i === 0 || i === last || j === 0 || j === last ? 1 : last;
      for (let k = 0; k < side; k += step) {
        points.add((x + i + 0.5) * resolutionM, (y + j + 0.5) * resolutionM, (z + k + 0.5) * resolutionM);
      }
    }
  }
}

export async function readOctomap(source: ByteSource): Promise<Cloud> {
  const header = await readTreeHeader(source);
  // The first pass finds any damage, and the size, before anything is allocated.
  let count = 0;
  await forEachOccupied(new Cursor(source, header.bodyOffset), header, ({ side }) => (count += surfaceVoxels(side)));
  if (count === 0) throw new InputError("it is an OctoMap without an occupied voxel.");
  if (count > BASE_VOXELS + VOXELS_PER_BYTE * source.size) {
    throw new InputError(
      `its occupied blocks have ${count} voxels on their surfaces, over the limit of ${BASE_VOXELS} and ` +
        `${VOXELS_PER_BYTE} for each byte of the file. Save it at a coarser resolution.`,
    );
  }
  const points = new PointCollector();
  points.reserve(count);
  const cursor = new Cursor(source, header.bodyOffset);
  await forEachOccupied(cursor, header, (leaf) => {
    addSurface(leaf, header.resolutionM, points);
  });
  await warnOfExcess(cursor, points);
  return points.finish(`OctoMap ${header.valueBytes === undefined ? "bt" : "ot"}`);
}
