// A normal for every map point, as three int8. It is zero where the neighbours show no surface.
import {
  CONTROL_TICKET,
  JOB_INPUT,
  JOB_INPUT_COUNT,
  MAP,
  MAP_IS_FLAT,
  MAP_NORMALS,
  MAP_SPACING,
} from "../../src/core/wasm/layout";
import { get, getAddress, job, MAX_GATHERED } from "../memory";
import { gather, gatheredId, pointAddress } from "./tree-query";

const RADIUS_IN_SPACINGS = 2.5;
const WIDENINGS = 3;
/** Below this, the product of the two larger variances over the square of their sum says that the points are a line. */
const LINE_SHAPE = 0.03;
const CHUNK_POINTS = 1024;

/** The axis of least variance dominates the covariance's adjugate, so powers of the adjugate converge on it. */
function storeLeastAxis(to: usize, xx: f64, xy: f64, xz: f64, yy: f64, yz: f64, zz: f64): bool {
  let a = yy * zz - yz * yz;
  let b = xz * yz - xy * zz;
  let c = xy * yz - xz * yy;
  let d = xx * zz - xz * xz;
  let e = xy * xz - xx * yz;
  let f = xx * yy - xy * xy;
  const variance = xx + yy + zz;
  if (!(a + d + f > LINE_SHAPE * variance * variance)) return false;
  for (let squaring = 0; squaring < 4; squaring++) {
    const trace = a + d + f;
    const shrink = 1 / (trace * trace);
    const nextB = (a * b + b * d + c * e) * shrink;
    const nextC = (a * c + b * e + c * f) * shrink;
    const nextE = (b * c + d * e + e * f) * shrink;
    a = (a * a + b * b + c * c) * shrink;
    d = (b * b + d * d + e * e) * shrink;
    f = (c * c + e * e + f * f) * shrink;
    b = nextB;
    c = nextC;
    e = nextE;
  }
  const column = a >= d && a >= f ? 0 : d >= f ? 1 : 2;
  const x = column === 0 ? a : column === 1 ? b : c;
  const y = column === 0 ? b : column === 1 ? d : e;
  const z = column === 0 ? c : column === 1 ? e : f;
  const scale = 127 / sqrt(x * x + y * y + z * z);
  store<i8>(to, <i32>nearest(x * scale), 0);
  store<i8>(to, <i32>nearest(y * scale), 1);
  store<i8>(to, <i32>nearest(z * scale), 2);
  return true;
}

function fitNormal(id: i32, radius: f32, isFlat: bool, to: usize): bool {
  const centre = pointAddress(id);
  let count = gather(load<f32>(centre), load<f32>(centre, 64), load<f32>(centre, 128), radius);
  if (count < 0) count = MAX_GATHERED / 2;
  const fewest = isFlat ? 3 : 6;
  if (count < fewest) return false;
  // prettier-ignore
  let sx = 0.0, sy = 0.0, sz = 0.0, xx = 0.0, xy = 0.0, xz = 0.0, yy = 0.0, yz = 0.0, zz = 0.0;
  for (let i = 0; i < count; i++) {
    const point = pointAddress(gatheredId(i));
    const x = <f64>(load<f32>(point) - load<f32>(centre));
    const y = <f64>(load<f32>(point, 64) - load<f32>(centre, 64));
    const z = <f64>(load<f32>(point, 128) - load<f32>(centre, 128));
    sx += x;
    sy += y;
    sz += z;
    xx += x * x;
    xy += x * y;
    xz += x * z;
    yy += y * y;
    yz += y * z;
    zz += z * z;
  }
  const n = <f64>count;
  xx -= (sx * sx) / n;
  yy -= (sy * sy) / n;
  // A flat map is a cut through upright walls, so its normals lie in its plane.
  zz = isFlat ? xx + yy : zz - (sz * sz) / n;
  return storeLeastAxis(to, xx, xy - (sx * sy) / n, xz - (sx * sz) / n, yy, yz - (sy * sz) / n, zz);
}

export function fitNormals(): void {
  const start = <i32>job(JOB_INPUT);
  const end = start + <i32>job(JOB_INPUT_COUNT);
  const normals = getAddress(MAP, MAP_NORMALS);
  const isFlat = get(MAP, MAP_IS_FLAT) !== 0;
  while (true) {
    const first = start + atomic.add<i32>(CONTROL_TICKET, CHUNK_POINTS);
    if (first >= end) return;
    for (let id = first; id < min(end, first + CHUNK_POINTS); id++) {
      const to = normals + 4 * <usize>id;
      let radius = <f32>(RADIUS_IN_SPACINGS * get(MAP, MAP_SPACING));
      store<i32>(to, 0);
      for (let widened = 0; widened <= WIDENINGS && !fitNormal(id, radius, isFlat, to); widened++) radius *= 2;
    }
  }
}
