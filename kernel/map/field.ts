// The solid distance at the nodes of a regular grid, a byte for each, measured when it is first asked for.
// The tables cannot serve: they only bound a distance from below, and a void needs it bounded from above.
import {
  FIELD_BYTES,
  FIELD_COUNTS,
  FIELD_PITCH,
  FIELD_START,
  FIELD_UNITS_PER_PITCH,
  JOB,
  SATURATED,
} from "../../src/core/wasm/layout";
import { FIELD, getAddress, job, scratch, squaredLengths } from "../memory";
import { solidDistance } from "./solid";

// At FIELD, as float32 unless said: the first node, the last node's indices, the pitch, its inverse, a byte's unit, the
// strides and the address as int32, then four points' nodes, their offsets and their bytes.
const START = 0;
const LAST = 12;
const PITCH = 24;
const PER_METRE = 28;
const UNIT = 32;
const STRIDE_Y = 36;
const STRIDE_Z = 40;
const ADDRESS = 44;
const NODES = 48;
const OFFSETS = 96;
const UNITS = 112;

/** Set by `readField`: the four distances lie between these, but for float32's rounding. */
export let leastDistances = f32x4.splat(0);
export let mostDistances = f32x4.splat(0);

export function prepareField(): void {
  const field = scratch + FIELD;
  for (let axis = 0; axis < 3; axis++) {
    store<f32>(field + 4 * axis, <f32>job(FIELD_START + axis), START);
    store<f32>(field + 4 * axis, <f32>(job(FIELD_COUNTS + axis) - 1), LAST);
  }
  store<f32>(field, <f32>job(FIELD_PITCH), PITCH);
  store<f32>(field, <f32>(1 / job(FIELD_PITCH)), PER_METRE);
  store<f32>(field, <f32>(job(FIELD_PITCH) / FIELD_UNITS_PER_PITCH), UNIT);
  store<i32>(field, <i32>job(FIELD_COUNTS), STRIDE_Y);
  store<i32>(field, <i32>(job(FIELD_COUNTS) * job(FIELD_COUNTS + 1)), STRIDE_Z);
  store<u32>(field, getAddress(JOB, FIELD_BYTES), ADDRESS);
}

/** Stores the nearest nodes' coordinates along one axis, and returns their indices. Any node would be as true. */
function nodesAlong(axis: usize, coordinates: v128): v128 {
  const field = scratch + FIELD;
  const start = v128.load32_splat(field + 4 * axis, START);
  const pitches = f32x4.nearest(f32x4.mul(f32x4.sub(coordinates, start), v128.load32_splat(field, PER_METRE)));
  const indices = f32x4.pmin(f32x4.pmax(f32x4.splat(0), pitches), v128.load32_splat(field + 4 * axis, LAST));
  v128.store(field + 16 * axis, f32x4.add(start, f32x4.mul(indices, v128.load32_splat(field, PITCH))), NODES);
  // The indices are whole and under 2^23, so they are the low bits of this sum.
  return i32x4.sub(f32x4.add(indices, f32x4.splat(8388608)), f32x4.splat(8388608));
}

/** Byte b means b - 1 to b units, the last also more, and 0 that nobody has asked yet. Threads may race: all write the same. */
function measureNodes(unknown: i32): void {
  const field = scratch + FIELD;
  const unitM = load<f32>(field, UNIT);
  for (let rest = unknown; rest !== 0; rest &= rest - 1) {
    const lane = field + 4 * ctz(rest);
    const reachM = unitM * <f32>SATURATED;
    const distanceM = solidDistance(
      load<f32>(lane, NODES),
      load<f32>(lane, NODES + 16),
      load<f32>(lane, NODES + 32),
      reachM,
    );
    const units = min(SATURATED, <i32>(distanceM / unitM) + 1);
    store<u8>(load<u32>(lane, OFFSETS), units);
    store<i32>(lane, units, UNITS);
  }
}

export function readField(x: v128, y: v128, z: v128): void {
  const field = scratch + FIELD;
  const rows = i32x4.mul(nodesAlong(1, y), v128.load32_splat(field, STRIDE_Y));
  const planes = i32x4.mul(nodesAlong(2, z), v128.load32_splat(field, STRIDE_Z));
  const at = i32x4.add(i32x4.add(nodesAlong(0, x), rows), i32x4.add(planes, v128.load32_splat(field, ADDRESS)));
  let units = v128.load8_lane(<usize>i32x4.extract_lane(at, 0), i32x4.splat(0), 0);
  units = v128.load8_lane(<usize>i32x4.extract_lane(at, 1), units, 4);
  units = v128.load8_lane(<usize>i32x4.extract_lane(at, 2), units, 8);
  units = v128.load8_lane(<usize>i32x4.extract_lane(at, 3), units, 12);
  if (!i32x4.all_true(units)) {
    v128.store(field, at, OFFSETS);
    v128.store(field, units, UNITS);
    measureNodes(i32x4.bitmask(i32x4.eq(units, i32x4.splat(0))));
    units = v128.load(field, UNITS);
  }
  const unit = v128.load32_splat(field, UNIT);
  const atNodes = f32x4.mul(f32x4.convert_i32x4_s(units), unit);
  const offNodes = f32x4.mul(
    f32x4.sqrt(
      squaredLengths(
        f32x4.sub(x, v128.load(field, NODES)),
        f32x4.sub(y, v128.load(field, NODES + 16)),
        f32x4.sub(z, v128.load(field, NODES + 32)),
      ),
    ),
    f32x4.splat(1 + 1.0 / 524288),
  );
  leastDistances = f32x4.sub(f32x4.sub(atNodes, unit), offNodes);
  const isBeyond = i32x4.eq(units, i32x4.splat(SATURATED));
  mostDistances = v128.bitselect(f32x4.splat(Infinity), f32x4.add(atNodes, offNodes), isBeyond);
}
