// A scan made ready for one map. It stays in the sensor's frame throughout, so a certificate needs no conversion.
import { inMetres } from "../../core/engine/inputs.js";
import type { MapInfo } from "../../core/engine/localizer.js";
import { InputError } from "../../core/errors/input-error.js";
import type { HeightBand } from "../../core/settings/height-band.js";
import type { SensorPlacement } from "../frames/sensor-placement.js";
import { compose, invert, type Pose } from "../../core/geometry/pose.js";
import { multiply, rotate, shortestRotation } from "../../core/geometry/rotation.js";
import { pickPoints } from "../../core/geometry/statistics.js";
import { dot, normalized, type Points, Z_AXIS } from "../../core/geometry/vector.js";
import type { Viewpoint } from "../../core/scan/sights.js";
import { usableIndices } from "../../core/scan/usable-points.js";
import type { Settings } from "../../core/settings/settings.js";
import { type Floor, isLevel, projected } from "./floor.js";

export interface View {
  readonly stampS: number;
  readonly points: Points;
  /** Of views that were merged, or of several sensors. */
  readonly viewpoints?: readonly Viewpoint[];
  /** What to search and check these points with. Their scale and range limits are already applied. */
  readonly settings: Settings;
  readonly scanFromBase: Pose;
  readonly odomFromBase?: Pose;
  /** Against a flat map: the plane that the points were projected onto, and that map's height. */
  readonly floor?: Floor & { readonly mapZM: number };
  /** Whether they came from a band of heights, and not from that plane alone. */
  readonly isFlattened?: boolean;
}

export interface Sighting extends SensorPlacement {
  readonly stampS: number;
  readonly points: Points;
  /** A planar laser sees what its map was made from at whatever height it is, so no band applies. */
  readonly isLaser?: boolean;
  /** In place of the settings' own, for this scan. */
  readonly region?: readonly number[];
}

/** Stands for no limit. `auto` would not do, since it leaves out far points. */
const ANY_RANGE_M = 1e9;

export function viewOf(sighting: Sighting, map: MapInfo, given: Settings, band: HeightBand): View {
  const { stampS, scanFromBase, scanFromOdom } = sighting;
  const all = inMetres(sighting.points, given.scanScale);
  const usable = usableIndices(all, given);
  const points = 3 * usable.length === all.length ? all : pickPoints(all, usable);
  const maxRangeM = given.maxRangeM === "auto" ? "auto" : ANY_RANGE_M;
  const [vertical, region] = [given.up ?? sighting.up, sighting.region ?? given.region];
  const settings: Settings = { ...given, up: vertical, region, scanScale: 1, minRangeM: 0, maxRangeM };
  const odomFromBase = scanFromOdom && compose(invert(scanFromOdom), scanFromBase);
  const view = { stampS, points, settings, scanFromBase, odomFromBase };
  if (!map.isFlat || (given.search !== "auto" && given.search !== "planar")) return view;

  const keepsAll = sighting.isLaser || isLevel(points, Z_AXIS) || (settings.up && isLevel(points, settings.up));
  if (!keepsAll && !settings.up && given.search === "auto") {
    throw new InputError(
      "The map is flat and the cloud is not, so its vertical is needed. Set base_frame_id or up, or publish an IMU.",
    );
  }
  const up = normalized(settings.up ?? Z_AXIS);
  const floor = { up, heightM: dot(up, scanFromBase.translation), mapZM: map.min[2] };
  return {
    ...view,
    points: projected(points, floor, keepsAll ? undefined : band),
    settings: { ...settings, up, search: "planar" },
    floor,
    isFlattened: !keepsAll,
  };
}

/** The sensor's pose when the base is at `mapFromBase`. A flat map says nothing of height or tilt, so the view does. */
export function sensorPoseAt({ scanFromBase, floor }: View, mapFromBase: Pose): Pose {
  const mapFromScan = compose(mapFromBase, invert(scanFromBase));
  if (!floor) return mapFromScan;
  const { rotation, translation } = mapFromScan;
  return {
    rotation: multiply(shortestRotation(rotate(rotation, floor.up), Z_AXIS), rotation),
    translation: [translation[0], translation[1], floor.mapZM - floor.heightM],
  };
}
