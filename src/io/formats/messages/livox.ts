// Livox's CustomMsg, read straight from its bytes: a general decoder makes an object of each of its 20,000 points.
import { InputError } from "../../../core/errors/input-error.js";
import { viewOf } from "../bytes/byte-source.js";
import type { PointCloud2Layout } from "./point-cloud2.js";
import { TIMED_FIELDS } from "./point-list.js";

/** The message and its points as every Livox driver defines them. */
export const LIVOX_FIELDS =
  "header, uint64 timebase, uint32 point_num, uint8 lidar_id, uint8[3] rsvd, points, " +
  "uint32 offset_time, float32 x, float32 y, float32 z, uint8 reflectivity, uint8 tag, uint8 line";

/** After the tag of CDR, or the sequence number of ROS 1. */
const STAMP_AT = 4;
/** A time, three coordinates and three bytes. */
const POINT_BYTES = 19;
/** After the header come timebase, point_num, lidar_id with three spare bytes, and the length of the list. */
const PREAMBLE_BYTES = 20;

interface Wire {
  readonly isCdr: boolean;
  readonly isLittle: boolean;
}

export interface LivoxCloud extends PointCloud2Layout {
  readonly header: { readonly stamp: { readonly sec: number; readonly nanosec: number }; readonly frame_id: string };
}

function cloudFrom(message: Uint8Array, { isCdr, isLittle }: Wire): LivoxCloud {
  const body = message.subarray(STAMP_AT);
  const view = viewOf(body);
  const need = (end: number): void => {
    if (end > body.length) throw new InputError(`the Livox CustomMsg is cut short: it has ${message.length} bytes.`);
  };
  need(12);
  // CDR aligns each number, and ends a string with a zero.
  const padding = Number(isCdr);
  const frameEnd = 12 + view.getUint32(8, isLittle);
  const pointsAt = (isCdr ? 8 * Math.ceil(frameEnd / 8) : frameEnd) + PREAMBLE_BYTES;
  need(pointsAt);
  const [width, pointStep] = [view.getUint32(pointsAt - 4, isLittle), POINT_BYTES + padding];
  need(pointsAt + width * pointStep - padding);
  const data = new Uint8Array(width * pointStep);
  data.set(body.subarray(pointsAt, pointsAt + data.length));
  const header = {
    stamp: { sec: view.getInt32(0, isLittle), nanosec: view.getUint32(4, isLittle) },
    frame_id: new TextDecoder().decode(body.slice(12, Math.max(12, frameEnd - padding))),
  };
  const layout = { width, height: 1, point_step: pointStep, row_step: data.length, is_bigendian: !isLittle };
  return { ...layout, header, fields: TIMED_FIELDS, data };
}

/** The same returns as a PointCloud2. The driver's `timebase`, from which their times count, is its stamp. */
export function cloudFromLivox(cdr: Uint8Array): LivoxCloud {
  if (cdr[0] > 0 || cdr[1] > 1) throw new InputError("the Livox CustomMsg is not in plain CDR.");
  return cloudFrom(cdr, { isCdr: true, isLittle: cdr[1] === 1 });
}

export const cloudFromRos1Livox = (message: Uint8Array): LivoxCloud =>
  cloudFrom(message, { isCdr: false, isLittle: true });
