import { InputError } from "../../../core/errors/input-error.js";
import { norm } from "../../../core/geometry/vector.js";
import type { ByteSource } from "../bytes/byte-source.js";
import type { Cloud } from "../cloud.js";
import { MAX_POINTS, PointCollector } from "../point-collector.js";
import { addNoReturn, addPosed } from "../posed-scan.js";
import { describeScans, type Scan } from "./description.js";
import { FieldStream } from "./field-stream.js";
import { packetsOf } from "./packets.js";
import { openPages } from "./pages.js";

function addPoints(scan: Scan, streams: readonly FieldStream[], count: number, points: PointCollector): void {
  const { cloudFromScan, isSpherical } = scan;
  const [first, second, third, invalidState] = [streams[0], streams[1], streams[2], streams.at(3)];
  // Not every writer flags a ray without a return. At the cloud's own origin it does no harm.
  const dropsOrigin = norm(cloudFromScan.translation) > 0;
  for (let i = 0; i < count; i++) {
    const a = first.next();
    const b = second.next();
    const c = third.next();
    const isFlagged = invalidState !== undefined && invalidState.next() !== 0;
    if (isFlagged || (isSpherical ? a <= 0 : dropsOrigin && a === 0 && b === 0 && c === 0)) {
      addNoReturn(points);
    } else if (isSpherical) {
      const level = a * Math.cos(c);
      addPosed(points, cloudFromScan, level * Math.cos(b), level * Math.sin(b), a * Math.sin(c));
    } else {
      addPosed(points, cloudFromScan, a, b, c);
    }
  }
}

async function readScan(content: ByteSource, scan: Scan, points: PointCollector): Promise<void> {
  const streams = scan.fields.map((field) => new FieldStream(field));
  const packets = packetsOf(content, scan);
  for (let left = scan.count; ;) {
    const count = Math.min(left, ...streams.map(({ available }) => available));
    addPoints(scan, streams, count, points);
    if ((left -= count) === 0) return;
    const { value: pieces } = await packets.next();
    pieces.forEach((piece, at) => {
      streams[at].append(piece);
    });
  }
}

/** At least one, so that the file's size bounds the count even where every coordinate is a constant. */
const bitsPerPoint = ({ fields }: Scan): number => fields.reduce((sum, { bits }) => sum + bits, 0) || 1;

const storesFloat32 = ({ fields, isSpherical }: Scan): boolean =>
  !isSpherical && fields.some(({ bits, integer }) => bits === 32 && !integer);

export async function readE57(source: ByteSource): Promise<Cloud> {
  const { content, xml } = await openPages(source);
  const scans = describeScans(xml);
  const count = scans.reduce((sum, scan) => sum + scan.count, 0);
  if (scans.reduce((sum, scan) => sum + scan.count * bitsPerPoint(scan), 0) > 8 * content.size) {
    throw new InputError(`it is damaged: its XML promises ${count} points, more than its ${source.size} bytes hold.`);
  }
  const points = new PointCollector();
  points.reserve(Math.min(count, MAX_POINTS));
  for (const scan of scans) await readScan(content, scan, points);
  const cloud = points.finish(scans.length > 1 ? `E57, ${scans.length} scans` : "E57", scans.some(storesFloat32));
  return scans.length === 1 ? { ...cloud, cloudFromSensor: scans[0].cloudFromScan } : cloud;
}
