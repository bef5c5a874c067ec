// A bag's scan against a flat map is treated as the node treats it: levelled, cut to a band of heights, and projected.
import { inMetres } from "../../engine/inputs.js";
import type { MapInfo } from "../../engine/localizer.js";
import { InputError } from "../../errors/input-error.js";
import { IDENTITY } from "../../geometry/pose.js";
import type { Points } from "../../geometry/vector.js";
import { checkHeightBand, HEIGHT_BAND, type HeightBand } from "../../follow/floor.js";
import { viewOf } from "../../follow/view.js";
import { resolveSettings } from "../../settings/resolve.js";
import type { Settings } from "../../settings/settings.js";
import { flagName } from "../../settings/spelling.js";
import type { Flag, Invocation } from "../command.js";
import type { Scan } from "./scan.js";

export const HEIGHT_FLAGS: readonly Flag[] = [
  {
    name: "--min-height-m",
    value: "M",
    description: `Against a flat map, a bag's clouds are cut to the heights above the base from this. Default: ${HEIGHT_BAND.minHeightM}.`,
  },
  { name: "--max-height-m", value: "M", description: `And up to this. Default: ${HEIGHT_BAND.maxHeightM}.` },
];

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

/** The points to search with, still in the scan's frame and unit, and the settings that go with them. */
export function asSeenIn(
  map: MapInfo,
  { points, recording }: Scan,
  invocation: Invocation,
): { points: Points; settings: Partial<Settings> } {
  const given = resolveSettings(invocation.settings);
  if (!recording || !map.isFlat) return { points, settings: { up: given.up ?? recording?.up } };
  const { up, isLaser, scanFromFloor = IDENTITY } = recording;
  const sighting = { stampS: 0, points, up, isLaser, scanFromBase: scanFromFloor };
  const view = viewOf(sighting, map, given, heightBandOf(invocation));
  return {
    points: inMetres(view.points, 1 / given.scanScale),
    settings: { ...view.settings, scanScale: given.scanScale },
  };
}
