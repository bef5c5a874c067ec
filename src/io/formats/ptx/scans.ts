import { InputError } from "../../../core/errors/input-error.js";
import { IDENTITY } from "../../../core/geometry/pose.js";
import { type ByteSource, textOf } from "../bytes/byte-source.js";
import type { Cloud } from "../cloud.js";
import { MAX_POINTS, PointCollector } from "../point-collector.js";
import { addNoReturn, addPosed } from "../posed-scan.js";
import { COMMENT_MARK } from "../text/spellings.js";
import { forEachLine } from "../text/lines.js";
import { Row } from "../text/row.js";
import { findStart, HEADER_WIDTHS, START_BYTES } from "./start.js";
import { readTransform } from "./transform.js";

const LEAST_POINT_BYTES = "0 0 0\n".length;

/** Takes the rows of a file in turn: a header, the points that it promises, the next header. */
class Scans {
  private readonly points = new PointCollector();
  private header: number[][] = [];
  private scanCount = 0;
  private cloudFromScan = IDENTITY;
  private doubt: string | undefined;
  private promised = 0;
  private left = 0;
  /** Of the scan's first return. Rows without a return may lack the colour. */
  private width = 0;

  constructor(private readonly fileBytes: number) {}

  add(row: Row): void {
    if (this.left > 0) this.addPoint(row);
    else this.addHeaderRow(row);
  }

  private addHeaderRow(row: Row): void {
    const { header } = this;
    const width = HEADER_WIDTHS[header.length];
    if (header.length === 0 && row.count >= 3) {
      throw row.error(`scan ${this.scanCount} has more than the ${this.promised} points in its header`);
    }
    const numbers = row.fields().map((_, column) => row.number(column));
    const isValid = width === 1 ? (value: number) => Number.isInteger(value) && value >= 0 : Number.isFinite;
    if (row.count !== width || !numbers.every(isValid)) {
      const expected = width === 1 ? "a count" : `${width} numbers`;
      throw row.error(`the header of scan ${this.scanCount + 1} is cut short or damaged: expected ${expected}`);
    }
    if (header.push(numbers) < HEADER_WIDTHS.length) return;
    const { cloudFromScan, doubt } = readTransform(header.slice(-4), row.line);
    this.cloudFromScan = cloudFromScan;
    this.doubt ??= doubt;
    this.promised = this.left = header[0][0] * header[1][0];
    this.width = 0;
    this.header = [];
    // For later scans the collector grows by itself, which copies less than making room for each.
    const fits = this.promised * LEAST_POINT_BYTES <= this.fileBytes;
    if (this.scanCount++ === 0 && fits) this.points.reserve(Math.min(this.promised, MAX_POINTS));
  }

  private addPoint(row: Row): void {
    if (row.count < 3) throw row.error(`expected a point, as ${this.progress()}`);
    const [x, y, z] = [row.number(0), row.number(1), row.number(2)];
    this.left--;
    if (x === 0 && y === 0 && z === 0) {
      addNoReturn(this.points);
      return;
    }
    this.width ||= row.count;
    if (row.count !== this.width) throw row.error(`expected ${this.width} columns, but found ${row.count}`);
    addPosed(this.points, this.cloudFromScan, x, y, z);
  }

  private progress(): string {
    return `scan ${this.scanCount} has only ${this.promised - this.left} of its ${this.promised} points`;
  }

  finish(lastLine: number): Cloud {
    if (this.left > 0 || this.header.length > 0) {
      const place = this.left > 0 ? `where ${this.progress()}` : `within the header of scan ${this.scanCount + 1}`;
      throw new InputError(`it is cut short: it ends at line ${lastLine}, ${place}.`);
    }
    if (this.doubt) this.points.warn(this.doubt);
    if (this.scanCount > 1) return this.points.finish(`PTX, ${this.scanCount} scans`);
    return { ...this.points.finish("PTX"), cloudFromSensor: this.cloudFromScan };
  }
}

export async function readPtx(source: ByteSource, name: string): Promise<Cloud> {
  const first = findStart(textOf(await source.read(0, START_BYTES)), name);
  if (!first) throw new InputError("it does not start with the header of a PTX scan.");
  const row = new Row(first.separator);
  const scans = new Scans(source.size);
  const lastLine = await forEachLine(source, { offset: 0, line: 1 }, (text, start, end, line) => {
    if (line < first.line || row.split(text, start, end, line).count === 0) return;
    if (row.count === 1 || row.tryNumber(0) === undefined) {
      if (COMMENT_MARK.test(text.slice(start, end)) || row.fields().every((field) => field === "")) return;
    }
    scans.add(row);
  });
  return scans.finish(lastLine);
}
