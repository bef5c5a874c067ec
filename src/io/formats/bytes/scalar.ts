export interface Scalar {
  readonly size: number;
  readonly read: (view: DataView, at: number, littleEndian: boolean) => number;
}

/** By kind (signed, unsigned or float) and size in bytes, as PCD names them. */
export const SCALARS = {
  I1: { size: 1, read: (view, at) => view.getInt8(at) },
  U1: { size: 1, read: (view, at) => view.getUint8(at) },
  I2: { size: 2, read: (view, at, little) => view.getInt16(at, little) },
  U2: { size: 2, read: (view, at, little) => view.getUint16(at, little) },
  I4: { size: 4, read: (view, at, little) => view.getInt32(at, little) },
  U4: { size: 4, read: (view, at, little) => view.getUint32(at, little) },
  I8: { size: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) },
  U8: { size: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) },
  F4: { size: 4, read: (view, at, little) => view.getFloat32(at, little) },
  F8: { size: 8, read: (view, at, little) => view.getFloat64(at, little) },
} as const satisfies Record<string, Scalar>;

function float16(view: DataView, at: number, littleEndian: boolean): number {
  const bits = view.getUint16(at, littleEndian);
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return NaN;
  return ((bits >> 15 ? -1 : 1) * (exponent === 0 ? 2 * fraction : 1024 + fraction) * (1 << exponent)) / 2 ** 25;
}

/** Kept out of the table, since PCD has no such type. Infinity reads as NaN: neither is a coordinate. */
export const FLOAT16: Scalar = { size: 2, read: float16 };

export const uint64At = (view: DataView, at: number): number => SCALARS.U8.read(view, at, true);
