import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import { Cursor } from "../bytes/cursor.js";
import { checkPromise, readRecords, warnOfExcess } from "../bytes/records.js";
import { SCALARS } from "../bytes/scalar.js";
import type { Cloud, CloudFormat } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { forEachLine } from "../text/lines.js";
import { Row } from "../text/row.js";
import { readCompressedBody } from "./compressed-body.js";
import { bytesOf, layOut, type PcdHeader, readPcdHeader, withoutPadding } from "./header.js";

async function readAsciiBody(source: ByteSource, header: PcdHeader, points: PointCollector): Promise<void> {
  const { fields, axes, pointCount, body } = header;
  // Writers disagree on whether padding has values in text.
  const [padded, bare] = [fields, withoutPadding(fields)].map((stored) => layOut(stored, axes, ({ count }) => count));
  checkPromise(pointCount, pointCount * 2 * bare.length - 1, body.offset, source.size - body.offset);
  points.reserve(pointCount);
  const row = new Row();
  let layout: typeof bare | undefined;
  const excess = { lineCount: 0, firstLine: 0 };
  const lastLine = await forEachLine(source, body, (text, start, end, line) => {
    if (row.split(text, start, end, line).count === 0) return;
    if (points.count === pointCount) {
      if (excess.lineCount++ === 0) excess.firstLine = line;
      return;
    }
    layout ??= row.count === bare.length ? bare : padded;
    if (row.count !== layout.length) throw row.error(`expected ${layout.length} values, but found ${row.count}`);
    const { starts } = layout;
    points.add(row.number(starts[0]), row.number(starts[1]), starts.length > 2 ? row.number(starts[2]) : 0);
  });
  if (excess.lineCount > 0) {
    const counted = `Its header counts ${pointCount} points, so ${excess.lineCount} more`;
    const fault = `${counted} ${excess.lineCount === 1 ? "line was" : "lines were"} not read, from line ${excess.firstLine} on.`;
    // With no point to return, a warning would never be shown.
    if (pointCount === 0)
      throw new InputError(
        `its header counts no points, but line ${excess.firstLine} holds one. Correct POINTS and WIDTH.`,
      );
    points.warn(`${fault} If they are points, correct POINTS and WIDTH.`);
  }
  if (points.count < pointCount) {
    throw new InputError(
      `it is cut short: it ends at line ${lastLine}, after ${points.count} of ${pointCount} points.`,
    );
  }
}

async function readBinaryBody(cursor: Cursor, header: PcdHeader, points: PointCollector): Promise<void> {
  const { length, starts } = layOut(header.fields, header.axes, bytesOf);
  const axes = header.axes.map(({ scalar }, axis) => ({ scalar, offset: starts[axis] }));
  await readRecords(cursor, header.pointCount, { stride: length, littleEndian: true, axes }, points);
  await warnOfExcess(cursor, points);
}

async function read(source: ByteSource): Promise<Cloud> {
  const header = await readPcdHeader(source);
  const { data, axes, body, cloudFromSensor } = header;
  const points = new PointCollector();
  if (axes.length === 2) points.warn("It has no field z, so it was read as planar.");
  if (data === "ascii") await readAsciiBody(source, header, points);
  else if (data === "binary") await readBinaryBody(new Cursor(source, body.offset), header, points);
  else if (header.pointCount > 0) await readCompressedBody(new Cursor(source, body.offset), header, points);
  const isFloat32 = axes.some(({ scalar }) => scalar === SCALARS.F4);
  return { ...points.finish(`PCD ${data}`, isFloat32), cloudFromSensor };
}

/** The Point Cloud Library's format, versions 0.5 to 0.7. */
export const PCD: CloudFormat = {
  recognises: (head) =>
    /^[ \t]*(FIELDS|COLUMNS)[ \t]/im.test(head)
      ? /^[ \t]*(VERSION|SIZE|TYPE|WIDTH|POINTS|DATA)[ \t]/im.test(head)
      : /^\s*(# \.PCD|VERSION 0?\.\d)/.test(head),
  read,
};
