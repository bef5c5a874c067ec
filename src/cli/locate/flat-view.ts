// A scan against a flat map is treated as the node treats it: levelled, cut to a band of heights, and projected.
import { inMetres } from "../../core/engine/inputs.js";
import type { MapInfo } from "../../core/engine/localizer.js";
import { InputError } from "../../core/errors/input-error.js";
import { IDENTITY, transformPoints } from "../../core/geometry/pose.js";
import { shortestRotation } from "../../core/geometry/rotation.js";
import { pickPoints, quantilePoint, thinPoints } from "../../core/geometry/statistics.js";
import { distance, type Points, type Vec3, Z_AXIS, ZERO } from "../../core/geometry/vector.js";
import { checkHeightBand, HEIGHT_BAND, type HeightBand } from "../../core/settings/height-band.js";
import { isLevel } from "../../robot/following/floor.js";
import { viewOf } from "../../robot/following/view.js";
import { planeOf } from "../../core/scan/sights.js";
import { usableIndices } from "../../core/scan/usable-points.js";
import { DEFAULT_SETTINGS, resolveSettings } from "../../core/settings/resolve.js";
import type { Settings } from "../../core/settings/settings.js";
import { flagName } from "../../core/settings/spelling.js";
import type { Flag, Invocation } from "../command.js";
import type { Recording, Scan } from "./scan.js";

export const HEIGHT_FLAGS: readonly Flag[] = [
  {
    name: "--min-height-m",
    value: "M",
    description: `Against a flat map, a cloud is cut to the heights from this, above a bag's base or a file's origin. For a 2D laser, a 3D map is cut so above its floor. Default: ${HEIGHT_BAND.minHeightM}.`,
  },
  { name: "--max-height-m", value: "M", description: `And up to this. Default: ${HEIGHT_BAND.maxHeightM}.` },
];

export const HEIGHT_FLAGS_NEED = "a 3D scan in a flat map, or a 2D laser in a 3D one";

export function heightBandOf({ flags }: Invocation): HeightBand {
  const [minHeightM, maxHeightM] = [HEIGHT_BAND.minHeightM, HEIGHT_BAND.maxHeightM].map((byDefault, i) => {
    const text = flags.get(HEIGHT_FLAGS[i].name) ?? String(byDefault);
    if (text.trim() && Number.isFinite(Number(text))) return Number(text);
    throw new InputError(`${HEIGHT_FLAGS[i].name} must be a number, not ${text}.`);
  });
  const band = { minHeightM, maxHeightM };
  checkHeightBand(band, flagName);
  return band;
}

export const hasHeightFlags = ({ flags }: Invocation): boolean => HEIGHT_FLAGS.some(({ name }) => flags.has(name));

/** A laser that was levelled or converted is this thick, as a share of its width. A LiDAR in a low hall is thicker. */
const LASER_THICKNESS = { share: 0.02, mostM: 0.3 };
const SURVEY = { points: 1024, strayShare: 0.01 };

/** The heights that a scan keeps to, if it is a laser's but for its tilt, its noise and some strays. */
function laserBandOf(points: Points, up: Vec3, { scanScale }: Settings): HeightBand | undefined {
  const levelling = { rotation: shortestRotation(up, Z_AXIS), translation: ZERO };
  const usable = pickPoints(points, usableIndices(points, DEFAULT_SETTINGS));
  const survey = inMetres(transformPoints(levelling, thinPoints(usable, SURVEY.points)), scanScale);
  const [min, max] = [SURVEY.strayShare, 1 - SURVEY.strayShare].map((share) => quantilePoint(survey, share));
  const roomM = Math.min(LASER_THICKNESS.mostM, LASER_THICKNESS.share * distance(min, max));
  return max[2] - min[2] <= roomM ? { minHeightM: min[2] - roomM, maxHeightM: max[2] + roomM } : undefined;
}

export function isLevelLaser({ points, recording }: Scan, invocation: Invocation): boolean {
  const given = resolveSettings(invocation.settings);
  return laserBandOf(points, given.up ?? recording?.up ?? Z_AXIS, given) !== undefined;
}

/** A file has no TF, so its heights count from its own origin. Nothing where it is to be searched as it is. */
function bandOfFile(points: Points, given: Settings, invocation: Invocation): HeightBand | undefined {
  const up = given.up ?? Z_AXIS;
  if (isLevel(points, up) || isLevel(points, Z_AXIS) || given.search === "full" || given.search === "upright")
    return undefined;
  if (hasHeightFlags(invocation)) return heightBandOf(invocation);
  if (given.search === "planar") return undefined;
  const band = laserBandOf(points, up, given);
  return band ?? (planeOf(thinPoints(points, SURVEY.points)) ? undefined : heightBandOf(invocation));
}

/** The points to search with, still in the scan's frame and unit, and the settings that go with them. */
export function asSeenIn(
  map: MapInfo,
  { points, recording }: Scan,
  invocation: Invocation,
): { points: Points; settings: Partial<Settings>; isCut: boolean } {
  const asked = resolveSettings(invocation.settings);
  // A slice has one height, which the region's heights have chosen.
  const given = map.selection?.slice ? { ...asked, region: asked.region?.slice(0, 4) } : asked;
  const band = map.isFlat && (recording ? heightBandOf(invocation) : bandOfFile(points, given, invocation));
  if (!band) return { points, settings: { up: given.up ?? recording?.up, region: given.region }, isCut: false };
  const { up, isLaser = false, scanFromBase = IDENTITY }: Partial<Recording> = recording ?? { up: Z_AXIS };
  const sighting = { stampS: 0, points, up, isLaser, scanFromBase };
  const view = viewOf(sighting, map, given, band);
  return {
    points: inMetres(view.points, 1 / given.scanScale),
    settings: { ...view.settings, scanScale: given.scanScale },
    isCut: view.isFlattened ?? false,
  };
}
