import { CircularBuffer } from "mnemonist";
import { type Quaternion, rotate, rotationFromQuaternion, transpose } from "../geometry/rotation.js";
import { add, norm, normalized, type Vec3, Z_AXIS, ZERO } from "../geometry/vector.js";
import type { TransformBuffer } from "./transform-buffer.js";

export interface ImuReading {
  readonly frame: string;
  readonly stampS: number;
  /** Absent when the IMU estimates none. */
  readonly orientation?: Quaternion;
  /** In any unit. At rest it points up. */
  readonly acceleration: Vec3;
}

export interface Vertical {
  readonly up: Vec3;
  /** From the accelerometer alone, which takes any speeding up for a tilt. */
  readonly isRough: boolean;
}

/** Two seconds at 1 kHz. */
const CAPACITY = 2048;
/** Readings this near to a scan's stamp speak for it. */
const NEAR_S = 0.5;

/** The vertical according to an IMU's recent readings. */
export class ImuVerticals {
  private readonly readings = new CircularBuffer<ImuReading>(Array, CAPACITY);

  constructor(private readonly transforms: TransformBuffer) {}

  add(reading: ImuReading): void {
    if (reading.stampS < (this.readings.peekLast()?.stampS ?? 0) - NEAR_S) this.readings.clear();
    this.readings.push(reading);
  }

  /** In the scan's frame. Gives nothing when there is no IMU, and the reason when there is one that cannot be used. */
  at(scanFrame: string, stampS: number): Vertical | { up?: undefined; reason?: string } {
    const last = this.readings.peekLast();
    if (!last) return {};
    const apartS = (reading: ImuReading): number => Math.abs(reading.stampS - (stampS || last.stampS));
    const near = [...this.readings].filter((reading) => apartS(reading) <= NEAR_S);
    if (near.length === 0) {
      return {
        reason: `its last reading is ${apartS(last).toFixed(1)} s from the scan. Check that both share one clock`,
      };
    }
    const { frame, orientation } = near.reduce((best, reading) => (apartS(reading) < apartS(best) ? reading : best));
    const mount = this.transforms.lookup(scanFrame, frame, stampS);
    if (!mount.pose) return { reason: `${mount.reason}. Publish its mount` };
    const upInImu = orientation
      ? rotate(transpose(rotationFromQuaternion(orientation)), Z_AXIS)
      : near.reduce((sum, { acceleration }) => add(sum, acceleration), ZERO);
    const length = norm(upInImu);
    if (!(length > 0 && length < Infinity))
      return { reason: "it gives no orientation or acceleration. Check its driver" };
    return { up: rotate(mount.pose.rotation, normalized(upInImu)), isRough: !orientation };
  }
}
