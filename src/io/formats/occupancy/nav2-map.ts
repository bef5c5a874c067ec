import { type Grid, PERCENT, pointsFromGrid } from "../../../core/map/grid.js";
import { withFile } from "../bytes/file-source.js";
import type { CloudFormat } from "../cloud.js";
import { readYaml } from "../yaml/yaml.js";
import { findImage } from "./image-path.js";
import { readImage } from "./image.js";
import { type Image, withinMemory } from "./images/raster.js";
import { describeMap, type MapDescription } from "./map-description.js";
import { hasOpenFloor } from "./open-floor.js";

/** What map savers draw for an unknown cell. The `free_thresh` of 0.25 that Nav2's writes beside it would make it free. */
const SAVED_AS_UNKNOWN = 205 / 255;
/** How far a lossy image moves that grey: on open ground, and beside a wall, where it is taken halfway to free. */
const GREY_NOISE = { open: 3 / 255, atEdges: 24 / 255 };
/** A drawing has fewer pixels of that grey than this, and may use a lighter one for its floor. */
const MIN_UNKNOWN_SHARE = 0.01;

function shadeOf({ samples, channels, white }: Image, pixel: number): number {
  const at = pixel * channels;
  return (channels === 1 ? samples[at] : (samples[at] + samples[at + 1] + samples[at + 2]) / 3) / white;
}

function greyNoiseOf(image: Image): number {
  if (!image.isLossy) return 0;
  const pixelCount = image.width * image.height;
  let greyCount = 0;
  for (let pixel = 0; pixel < pixelCount; pixel++)
    if (Math.abs(shadeOf(image, pixel) - SAVED_AS_UNKNOWN) <= GREY_NOISE.open) greyCount++;
  return greyCount >= MIN_UNKNOWN_SHARE * pixelCount ? GREY_NOISE.atEdges : GREY_NOISE.open;
}

/** The rules of nav2_map_server's loadMapFromFile. A cell between the two thresholds is unknown. */
function occupancyOf(image: Image, pixel: number, description: MapDescription, greyNoise: number): number {
  const { mode, negate, occupiedThreshold, freeThreshold } = description;
  const { samples, channels, white } = image;
  const shade = shadeOf(image, pixel);
  const share = mode === "raw" ? Math.round(255 * shade) / PERCENT.occupied : negate ? shade : 1 - shade;
  if (mode === "raw" ? share > 1 : channels === 4 && samples[4 * pixel + 3] < white) return PERCENT.unknown;
  if (share >= occupiedThreshold) return PERCENT.occupied;
  const isSavedAsUnknown = mode === "trinary" && !negate && Math.abs(shade - SAVED_AS_UNKNOWN) <= greyNoise;
  return share <= freeThreshold && !isSavedAsUnknown ? PERCENT.free : PERCENT.unknown;
}

function cellsOf(image: Image, description: MapDescription): Int8Array {
  const { width, height } = image;
  const cells = new Int8Array(width * height);
  const greyNoise = greyNoiseOf(image);
  // An image starts at the top, and a grid at the bottom.
  for (let row = 0; row < height; row++) {
    const first = (height - 1 - row) * width;
    for (let x = 0; x < width; x++) cells[first + x] = occupancyOf(image, row * width + x, description, greyNoise);
  }
  return cells;
}

/** A plan with filled walls may be mostly occupied, but it has rooms, and no threshold that makes walls of the unknown. */
function doubtsAbout(grid: Grid, occupiedCount: number, { occupiedThreshold }: MapDescription): string[] {
  if (occupiedCount <= 0.5 * grid.cells.length) return [];
  const isDrawnPlan = occupiedThreshold > 1 - SAVED_AS_UNKNOWN && hasOpenFloor(grid);
  return isDrawnPlan ? [] : ["Most of its cells are occupied. Check negate and occupied_thresh."];
}

const NOISY_PERCENTAGES = "Its image is lossy, which moves the percentages of mode raw and leaves holes in walls.";

export const NAV2_MAP: CloudFormat = {
  recognises: (head) =>
    ["image", "resolution", "origin", "occupied_thresh"].filter((key) =>
      new RegExp(String.raw`(^|[{,])[ \t\xc2\xa0]*["']?${key}["']?[ \t\xc2\xa0]*:`, "im").test(
        head.replace(/#.*/g, ""),
      ),
    ).length >= 3,
  async read(source, path) {
    const description = describeMap(await readYaml(source));
    const found = await findImage(description.image, path);
    const image = await withFile(found.path, readImage);
    const { width, height } = image;
    const { resolutionM, mapFromGrid, mode } = description;
    const cells = await withinMemory(() => cellsOf(image, description));
    const grid = { width, height, resolutionM, mapFromGrid, cells };
    const points = await withinMemory(() => pointsFromGrid(grid));
    const warnings = [...description.warnings, ...found.warnings, ...doubtsAbout(grid, points.length / 3, description)];
    if (image.isLossy && mode === "raw") warnings.push(NOISY_PERCENTAGES);
    return { points, grid, format: `Nav2 map, ${image.format}`, dropped: 0, warnings };
  },
};
