// One scan of a drive, as it is kept until the end and as the page gets it.
import { inMetres } from "../core/engine/inputs.js";
import type { MapInfo } from "../core/engine/localizer.js";
import { EmptyScanError } from "../core/errors/input-error.js";
import type { HeightBand } from "../core/settings/height-band.js";
import { isLevel } from "../robot/following/floor.js";
import type { RobotScan } from "../robot/following/robot-scan.js";
import type { FollowStatus } from "../robot/following/status.js";
import { IDENTITY, transformPoints } from "../core/geometry/pose.js";
import { rotate } from "../core/geometry/rotation.js";
import { pickPoints, spreadIndices, thinPoints } from "../core/geometry/statistics.js";
import { mapAxes, type Points, type Vec3, Z_AXIS } from "../core/geometry/vector.js";
import { usableIndices } from "../core/scan/usable-points.js";
import type { Settings } from "../core/settings/settings.js";
import type { PathStep, ShownMoment } from "./drive-data.js";
import { statusFacts } from "./drive-wording.js";
import { packPoints } from "./packed-points.js";

const MAX_SCAN_POINTS = 2000;
const MAX_RIVALS = 8;
const STEPS_PER_SPACING = 8;

export interface KeptScan {
  readonly status: FollowStatus;
  /** In the base's frame, in metres. There are none without a pose. */
  readonly points: Points;
  /** A flat map shows only a band of any other scan. */
  readonly isPlanar: boolean;
}

export const rounded = (vector: Vec3): Vec3 => mapAxes((axis) => Number(vector[axis].toFixed(3)));

function usablePoints(points: Points, settings: Settings): Points {
  const all = inMetres(points, settings.scanScale);
  try {
    const usable = usableIndices(all, settings);
    return pickPoints(
      all,
      spreadIndices(usable.length, MAX_SCAN_POINTS).map((i) => usable[i]),
    );
  } catch (error) {
    if (error instanceof EmptyScanError) return new Float32Array(0);
    throw error;
  }
}

export function keptScan(
  { points, isLaser, baseFromScan = IDENTITY }: RobotScan,
  status: FollowStatus,
  settings: Settings,
): KeptScan {
  const usable = status.mapFromBase ? usablePoints(points, settings) : new Float32Array(0);
  const isPlanar = isLaser || isLevel(usable, Z_AXIS);
  return { status, points: Float32Array.from(transformPoints(baseFromScan, usable)), isPlanar };
}

export function shownMoment(
  { atS, state, position, status, points, isPlanar }: KeptScan & PathStep,
  map: MapInfo,
  { minHeightM, maxHeightM }: HeightBand,
  maxPoints: number,
): ShownMoment {
  const { mapFromBase, places, reason } = status;
  const placed = transformPoints(mapFromBase ?? IDENTITY, points);
  const isInBand = (_: number, i: number): boolean => {
    const heightM = placed[i - (i % 3) + 2] - (position?.[2] ?? 0);
    return heightM >= minHeightM && heightM <= maxHeightM;
  };
  const shown = thinPoints(map.isFlat && !isPlanar ? placed.filter(isInBand) : placed, maxPoints);
  return {
    atS,
    state,
    position,
    reason,
    facts: statusFacts(status),
    heading: mapFromBase && rounded(rotate(mapFromBase.rotation, [1, 0, 0])),
    rivals: places.slice(1, 1 + MAX_RIVALS).map(({ translation }) => rounded(translation)),
    points: shown.length > 0 ? packPoints(shown, map.spacingM / STEPS_PER_SPACING) : undefined,
  };
}
