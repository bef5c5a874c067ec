import { CircularBuffer } from "mnemonist";
import { type Quaternion, rotate, rotationFromQuaternion, transpose } from "../../core/geometry/rotation.js";
import { add, norm, normalized, type Vec3, Z_AXIS, ZERO } from "../../core/geometry/vector.js";
import type { TransformBuffer } from "./transform-buffer.js";
import { degreesBetween } from "./vertical-choice.js";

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

/** A vehicle that speeds up at 3.5 m/s² for a second feels this much of a lean. */
const MAX_APART_DEG = 20;
/** Livox's IMUs report in g, so gravity is about 1 or about 9.8. */
const LEAST_GRAVITY = 0.8;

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
    const felt = near.reduce((sum, { acceleration }) => add(sum, acceleration), ZERO);
    const upInImu = orientation ? rotate(transpose(rotationFromQuaternion(orientation)), Z_AXIS) : felt;
    // A driver that has taken gravity out leaves too little to check against.
    const apartDeg = norm(felt) > LEAST_GRAVITY * near.length ? degreesBetween(upInImu, felt) : 0;
    if (apartDeg > MAX_APART_DEG) {
      const cause = `its orientation and its acceleration put the vertical ${apartDeg.toFixed(0)}° apart, so both are dropped`;
      return { reason: `${cause}. Check that its driver follows REP 145: east, north, up, and +g at rest` };
    }
    const length = norm(upInImu);
    if (!(length > 0 && length < Infinity))
      return { reason: "it gives no orientation or acceleration. Check its driver" };
    return { up: rotate(mount.pose.rotation, normalized(upInImu)), isRough: !orientation };
  }
}
