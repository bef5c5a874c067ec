// When each return was measured. Drivers agree on neither the field's name, nor its unit, nor its zero.
import { hasReturn, type LaserScanLayout } from "./laser-scan.js";
import {
  axesOf,
  bytesPerRow,
  coordinate,
  DATATYPES,
  FLOAT32,
  isReturn,
  type PointCloud2Layout,
} from "./point-cloud2.js";

/** Velodyne; Ouster; Hesai, RoboSense and Livox; Autoware; Livox. */
const TIME_FIELDS = ["time", "t", "timestamp", "time_stamp", "offset_time"];

/** A shorter sweep bends nothing, and is what a wrong unit makes of a real one. */
const MIN_SWEEP_S = 1e-3;
/** A sensor at 1 Hz, with its jitter. It bounds a return's distance from the stamp too. */
const MAX_SWEEP_S = 1.1;

/** A field's value times `unitS`, less `zeroS`, is the time after the stamp. */
interface Clock {
  readonly unitS: number;
  readonly zeroS: number;
}

/** Of the clocks that make one sweep of the values, the one that puts it nearest to the stamp. */
function likeliestClock(values: Float64Array, clocks: readonly Clock[]): Clock | undefined {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  const reachS = ({ unitS, zeroS }: Clock): number => Math.max(zeroS - least * unitS, most * unitS - zeroS);
  const isSweep = (sweepS: number): boolean => sweepS >= MIN_SWEEP_S && sweepS <= MAX_SWEEP_S;
  return clocks
    .filter((clock) => isSweep((most - least) * clock.unitS) && reachS(clock) <= MAX_SWEEP_S)
    .sort((a, b) => reachS(a) - reachS(b))
    .at(0);
}

/** Converts in place. */
function inSeconds(values: Float64Array, clocks: readonly Clock[]): Float64Array | undefined {
  const clock = likeliestClock(values, clocks);
  if (!clock) return undefined;
  const { unitS, zeroS } = clock;
  for (let i = 0; i < values.length; i++) values[i] = values[i] * unitS - zeroS;
  return values;
}

/** A field's value at each return. */
function valuesAtReturns(cloud: PointCloud2Layout, name: string): Float64Array {
  const { width, height, point_step: pointStep, data } = cloud;
  const [fx, fy, fz, field] = [...axesOf(cloud), coordinate(cloud, name)];
  const [rowStep, little] = [bytesPerRow(cloud), !cloud.is_bigendian];
  const isFloat32 = [fx, fy, fz].every(({ datatype }) => datatype === FLOAT32);
  const [xAt, yAt, zAt] = [fx.offset, fy.offset, fz.offset];
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const values = new Float64Array(width * height);
  let length = 0;
  for (let row = 0; row < height; row++) {
    for (let column = 0, at = row * rowStep; column < width; column++, at += pointStep) {
      const x = isFloat32 ? view.getFloat32(at + xAt, little) : fx.read(view, at + xAt, little);
      const y = isFloat32 ? view.getFloat32(at + yAt, little) : fy.read(view, at + yAt, little);
      const z = isFloat32 ? view.getFloat32(at + zAt, little) : fz.read(view, at + zAt, little);
      if (isReturn(x, y, z)) values[length++] = field.read(view, at + field.offset, little);
    }
  }
  return values.subarray(0, length);
}

/** For each point of `decodePointCloud2`, the seconds after the header's stamp. Undefined without believable times. */
export function timesOfPointCloud2(cloud: PointCloud2Layout, stampS: number): Float64Array | undefined {
  if (cloud.width * cloud.height === 0) return undefined;
  for (const { name, offset, datatype } of cloud.fields) {
    const bytes = DATATYPES[datatype]?.bytes ?? Infinity;
    if (!TIME_FIELDS.includes(name.toLowerCase()) || offset + bytes > cloud.point_step) continue;
    // Whole seconds could not tell a sweep's returns apart, and only a float64 can hold a date.
    const unitsS = datatype >= FLOAT32 ? [1, 1e-9] : [1e-9];
    const zerosS = bytes === 8 ? [0, stampS] : [0];
    const clocks = unitsS.flatMap((unitS) => zerosS.map((zeroS) => ({ unitS, zeroS })));
    const timesS = inSeconds(valuesAtReturns(cloud, name), clocks);
    if (timesS) return timesS;
  }
  return undefined;
}

/** For each point of `decodeLaserScan`, the seconds after the header's stamp. Undefined without believable times. */
export function timesOfLaserScan(scan: LaserScanLayout): Float64Array | undefined {
  if (!scan.time_increment) return undefined;
  const beams = new Float64Array(scan.ranges.length);
  let length = 0;
  for (let beam = 0; beam < beams.length; beam++) if (hasReturn(scan, beam)) beams[length++] = beam;
  const clock = { unitS: Math.abs(scan.time_increment), zeroS: 0 };
  const timesS = inSeconds(beams.subarray(0, length), [clock]);
  // A filter that reverses the beams negates the increment.
  return scan.time_increment > 0 ? timesS : timesS?.map((timeS) => -timeS);
}
