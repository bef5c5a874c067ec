// Livox's CustomMsg, read straight from its CDR: a general decoder makes an object of each of its 20,000 points.
import { InputError } from "../errors/input-error.js";
import { FLOAT32, type PointCloud2Layout } from "./point-cloud2.js";

const UINT32 = 6;
/** A time, three coordinates and three bytes. Only the last point lacks its byte of padding. */
const POINT_BYTES = 20;
const FIELDS = ["offset_time", "x", "y", "z"].map((name, i) => ({
  name,
  offset: 4 * i,
  datatype: i === 0 ? UINT32 : FLOAT32,
  count: 1,
}));
const ENCAPSULATION_BYTES = 4;

export interface LivoxCloud extends PointCloud2Layout {
  readonly header: { readonly stamp: { readonly sec: number; readonly nanosec: number }; readonly frame_id: string };
}

/** The same returns as a PointCloud2. The driver's `timebase`, from which their times count, is its stamp. */
export function cloudFromLivox(cdr: Uint8Array): LivoxCloud {
  const body = cdr.subarray(ENCAPSULATION_BYTES);
  const view = new DataView(body.buffer, body.byteOffset, body.byteLength);
  const isLittle = cdr[1] === 1;
  const need = (end: number): void => {
    if (end > body.length) throw new InputError(`the Livox CustomMsg is cut short: it has ${cdr.length} bytes.`);
  };
  need(12);
  if (cdr[0] !== 0 || cdr[1] > 1) throw new InputError("the Livox CustomMsg is not in plain CDR.");
  const frameEnd = 12 + view.getUint32(8, isLittle);
  // After the header come timebase, point_num, lidar_id with three spare bytes, and the length of the list.
  const pointsAt = 8 * Math.ceil(frameEnd / 8) + 20;
  need(pointsAt);
  const width = view.getUint32(pointsAt - 4, isLittle);
  need(pointsAt + width * POINT_BYTES - 1);
  const data = new Uint8Array(width * POINT_BYTES);
  data.set(body.subarray(pointsAt, pointsAt + data.length));
  const header = {
    stamp: { sec: view.getInt32(0, isLittle), nanosec: view.getUint32(4, isLittle) },
    frame_id: new TextDecoder().decode(body.slice(12, Math.max(12, frameEnd - 1))),
  };
  const layout = { width, height: 1, point_step: POINT_BYTES, row_step: data.length, is_bigendian: !isLittle };
  return { ...layout, header, fields: FIELDS, data };
}
