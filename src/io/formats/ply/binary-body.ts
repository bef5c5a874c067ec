import { InputError } from "../../../core/errors/input-error.js";
import type { Cursor } from "../bytes/cursor.js";
import { checkPromise, readRecords, warnOfExcess } from "../bytes/records.js";
import type { PointCollector } from "../point-collector.js";
import type { FaceVisitor, PlyElement, PlyHeader, PlyProperty } from "./header.js";

/** The size of a record whose lists are all empty. */
const leastBytes = (properties: readonly PlyProperty[]): number =>
  properties.reduce((sum, { scalar, length }) => sum + (length ?? scalar).size, 0);

/** Walks records whose lists give each its own size, and hands over their points or their faces. */
async function walkRecords(
  cursor: Cursor,
  element: PlyElement,
  littleEndian: boolean,
  { points, visitFace }: { points?: PointCollector; visitFace?: FaceVisitor },
): Promise<void> {
  const { name, count, properties } = element;
  const point = [0, 0, 0];
  for (let record = 0; record < count; record++) {
    for (let i = 0; i < properties.length; i++) {
      const { scalar, length, axis, isCorners } = properties[i];
      const { size, read } = length ?? scalar;
      if (cursor.buffered < size) await cursor.need(size, `${name} ${record + 1} of ${count}`);
      const value = read(cursor.view, cursor.at, littleEndian);
      if (length && !(Number.isInteger(value) && value >= 0)) {
        throw new InputError(`it is damaged: the list at byte ${cursor.offset} has a length of ${value}.`);
      }
      if (axis >= 0) point[axis] = value;
      cursor.at += size;
      const listBytes = length ? value * scalar.size : 0;
      if (isCorners && visitFace && listBytes <= cursor.remaining) {
        if (cursor.buffered < listBytes) await cursor.need(listBytes, `${name} ${record + 1} of ${count}`);
        const corners: number[] = [];
        for (let at = 0; at < listBytes; at += scalar.size)
          corners.push(scalar.read(cursor.view, cursor.at + at, littleEndian));
        visitFace(element, corners);
      }
      cursor.at += listBytes;
    }
    points?.add(point[0], point[1], point[2]);
  }
}

export async function readBinaryBody(
  cursor: Cursor,
  header: PlyHeader,
  points: PointCollector,
  visitFace: FaceVisitor,
): Promise<void> {
  const littleEndian = header.encoding === "binary_little_endian";
  for (const element of header.elements) {
    const { name, count, properties } = element;
    const stride = leastBytes(properties);
    const hasLists = properties.some(({ length }) => length);
    if (element !== header.vertex) {
      if (hasLists && count * stride <= cursor.remaining)
        await walkRecords(cursor, element, littleEndian, { visitFace });
      else cursor.at += count * stride;
    } else if (hasLists) {
      checkPromise(count, count * stride, cursor.offset, cursor.remaining);
      points.reserve(count);
      await walkRecords(cursor, element, littleEndian, { points });
    } else {
      const axes = properties
        .map(({ scalar, axis }, i) => ({ scalar, axis, offset: axis < 0 ? 0 : leastBytes(properties.slice(0, i)) }))
        .filter(({ axis }) => axis >= 0)
        .sort((a, b) => a.axis - b.axis);
      await readRecords(cursor, count, { stride, littleEndian, axes }, points);
    }
    await cursor.need(0, `its ${count} ${name} records`);
  }
  await warnOfExcess(cursor, points);
}
