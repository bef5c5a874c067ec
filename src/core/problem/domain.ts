import type { DomainLimits, Limit } from "../certificate/result.js";
import { InputError } from "../errors/input-error.js";
import { type Pose, transformPoint } from "../geometry/pose.js";
import {
  multiply,
  NO_ROTATION,
  type Quaternion,
  quaternionFromRotation,
  radFromDeg,
  rotate,
  type Rotation,
  rotationFromAxisAngle,
  shortestRotation,
} from "../geometry/rotation.js";
import { add, mapAxes, normalized, scale, subtract, type Vec3, Z_AXIS } from "../geometry/vector.js";
import type { IndexedMap, PreparedMap } from "../map/prepared-map.js";
import { leanDegOf } from "../map/vertical.js";
import type { Search, Settings } from "../settings/settings.js";

/**
 * The poses searched. The search places the *sample frame*: the scan's, levelled, turned to the middle of the yaw limits
 * and moved to the pivot. There both rotation limits are symmetric about the identity.
 */
export interface Domain {
  readonly search: Search;
  readonly limits: DomainLimits;
  readonly sampleFromScan: Pose;
  /** π when there is no limit, as for `maxYawRad`. */
  readonly maxTiltRad: number;
  readonly maxYawRad: number;
  /** Where the limit on tilt was widened for it: the map's vertical. It only steers guesses. */
  readonly likelyUp?: Vec3;
  /** The pivot's height in the local frame. */
  readonly fixedZM: number | undefined;
  /** Limits on the sensor in the local frame. */
  readonly region: { readonly min: Vec3; readonly max: Vec3 } | undefined;
}

/** Keeps a pose that was pressed against a limit inside it after rounding. */
const JUST_INSIDE = 1 - 1e-9;
/** ICP leaves a pressed pose far nearer to its limit than these. */
const PRESSED_SHARE = 1e-3;
const PRESSED_M = 1e-4;
/** A wider limit was most likely set for the lean itself. */
const MOST_SPARE_TILT_DEG = 5;

function yawLimitsRad(yawDeg: Settings["yawDeg"]): { middleRad: number; halfRad: number } {
  if (!yawDeg || yawDeg[1] - yawDeg[0] >= 360) return { middleRad: 0, halfRad: Math.PI };
  const spanDeg = (((yawDeg[1] - yawDeg[0]) % 360) + 360) % 360;
  return { middleRad: radFromDeg(yawDeg[0] + spanDeg / 2), halfRad: radFromDeg(spanDeg / 2) };
}

export interface ScanShape {
  readonly pivot: Vec3;
  readonly isFlat: boolean;
}

/** The height of the sensor in a planar search: what the region asks for, or what lays a flat scan on a flat map. */
function planarHeightM(region: Settings["region"], map: IndexedMap, scan: ScanShape, levelledPivot: Vec3): number {
  const naturalM = map.isFlat && scan.isFlat ? map.origin[2] - levelledPivot[2] : 0;
  return region?.length === 6 ? Math.min(Math.max(naturalM, region[4]), region[5]) : naturalM;
}

/** The limit on tilt, widened where the map leans too much for it, to as much about the map's vertical. */
function coveringTiltDeg({ maxTiltDeg }: Pick<Settings, "maxTiltDeg">, leanDeg: number): number {
  if (leanDeg <= maxTiltDeg) return maxTiltDeg;
  return Math.min(180, Math.ceil(2 * (leanDeg + Math.min(maxTiltDeg, MOST_SPARE_TILT_DEG))) / 2);
}

export function planDomain(settings: Settings, map: IndexedMap & Pick<PreparedMap, "up">, scan: ScanShape): Domain {
  const { region, yawDeg } = settings;
  const mapUp = map.isFlat ? Z_AXIS : normalized(settings.mapUp ?? map.up);
  const maxTiltDeg = coveringTiltDeg(settings, leanDegOf(mapUp));
  const natural = map.isFlat && scan.isFlat ? "planar" : settings.up ? "upright" : "full";
  const search = settings.search === "auto" ? natural : settings.search;
  const up = search === "full" ? yawDeg && settings.up : (settings.up ?? Z_AXIS);
  if (yawDeg && !up) throw new InputError("yaw_deg needs the vertical: give up, or search upright or planar");
  const yaw = yawLimitsRad(yawDeg);
  const rotation = multiply(
    rotationFromAxisAngle([0, 0, yaw.middleRad]),
    up ? shortestRotation(up, Z_AXIS) : NO_ROTATION,
  );
  const levelledPivot = rotate(rotation, scan.pivot);
  const sensorZM = search === "planar" ? planarHeightM(region, map, scan, levelledPivot) : undefined;
  const limitsZ = region?.length === 6 && search !== "planar";
  return {
    search,
    limits: {
      ...(up && { up }),
      ...(search === "upright" && { maxTiltDeg }),
      ...(region && { region }),
      ...(yawDeg && { yawDeg }),
      ...(sensorZM !== undefined && { fixedZM: sensorZM }),
    },
    sampleFromScan: { rotation, translation: scale(levelledPivot, -1) },
    maxTiltRad: { full: Math.PI, upright: radFromDeg(maxTiltDeg), planar: 0 }[search],
    maxYawRad: yaw.halfRad,
    ...(search === "upright" && maxTiltDeg > settings.maxTiltDeg && { likelyUp: mapUp }),
    fixedZM: sensorZM === undefined ? undefined : sensorZM + levelledPivot[2] - map.origin[2],
    region: region && {
      min: subtract([region[0], region[1], limitsZ ? region[4] : -Infinity], map.origin),
      max: subtract([region[2], region[3], limitsZ ? region[5] : Infinity], map.origin),
    },
  };
}

function yawAndTiltRad({ x, y, z, w }: Quaternion): [yawRad: number, tiltRad: number] {
  return [2 * Math.atan2(z, w), 2 * Math.atan2(Math.hypot(x, y), Math.hypot(z, w))];
}

/** From a position to the nearest wall of a region. A limit without width fixes a value, and is no wall. */
export function clearanceM(position: Vec3, { min, max }: NonNullable<Domain["region"]>): number {
  return Math.min(
    ...position.map((at, axis) => (min[axis] < max[axis] ? Math.min(at - min[axis], max[axis] - at) : Infinity)),
  );
}

/** The limits that the pose lies on, so that a better one may lie beyond. A limit without width presses nothing. */
export function pressedLimits(
  { maxTiltRad, maxYawRad, region, sampleFromScan }: Domain,
  localFromSample: Pose,
): Limit[] {
  const [yawRad, tiltRad] = yawAndTiltRad(quaternionFromRotation(localFromSample.rotation));
  const reaches = (rad: number, limitRad: number): boolean =>
    limitRad > 0 && limitRad < Math.PI && rad >= limitRad * (1 - PRESSED_SHARE);
  const sensor = transformPoint(localFromSample, sampleFromScan.translation);
  const isOnEdge = region !== undefined && clearanceM(sensor, region) <= PRESSED_M;
  return [
    ...(reaches(tiltRad, maxTiltRad) ? (["max_tilt_deg"] as const) : []),
    ...(reaches(Math.abs(yawRad), maxYawRad) ? (["yaw_deg"] as const) : []),
    ...(isOnEdge ? (["region"] as const) : []),
  ];
}

/** Splits a rotation into a twist about z and a tilt, and clamps each. Returns its argument when that is allowed. */
export function clampRotation({ maxTiltRad, maxYawRad }: Domain, rotation: Rotation): Rotation {
  if (maxTiltRad >= Math.PI && maxYawRad >= Math.PI) return rotation;
  const quaternion = quaternionFromRotation(rotation);
  const [yawRad, tiltRad] = yawAndTiltRad(quaternion);
  if (tiltRad <= maxTiltRad && Math.abs(yawRad) <= maxYawRad) return rotation;
  const axisRad = Math.atan2(quaternion.y, quaternion.x) - yawRad / 2;
  const tilt = scale([Math.cos(axisRad), Math.sin(axisRad), 0], Math.min(tiltRad, maxTiltRad * JUST_INSIDE));
  const twistRad = Math.abs(yawRad) <= maxYawRad ? yawRad : Math.sign(yawRad) * maxYawRad * JUST_INSIDE;
  return multiply(rotationFromAxisAngle([0, 0, twistRad]), rotationFromAxisAngle(tilt));
}

/** A pose of the domain near the given one. */
export function clampToDomain(domain: Domain, localFromSample: Pose): Pose {
  const { region, fixedZM } = domain;
  const rotation = clampRotation(domain, localFromSample.rotation);
  let { translation } = localFromSample;
  if (region) {
    const offset = rotate(rotation, domain.sampleFromScan.translation);
    const sensor = add(translation, offset);
    const clamped = mapAxes((axis) => {
      const inset = Math.min(1e-8, (region.max[axis] - region.min[axis]) / 2);
      return Math.min(Math.max(sensor[axis], region.min[axis] + inset), region.max[axis] - inset);
    });
    translation = subtract(clamped, offset);
  }
  return { rotation, translation: fixedZM === undefined ? translation : [translation[0], translation[1], fixedZM] };
}
