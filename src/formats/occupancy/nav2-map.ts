import { homedir } from "node:os";
import { dirname, isAbsolute } from "node:path";
import { type Grid, PERCENT, pointsFromGrid } from "../../map/grid.js";
import { withFile } from "../bytes/file-source.js";
import type { CloudFormat } from "../cloud.js";
import { readYaml } from "../yaml.js";
import { type Image, readImage } from "./image.js";
import { describeMap, type MapDescription } from "./map-description.js";
import { hasOpenFloor } from "./open-floor.js";

/** What map savers draw for an unknown cell. The `free_thresh` of 0.25 that Nav2's writes beside it would make it free. */
const SAVED_AS_UNKNOWN = 205 / 255;

/** The rules of nav2_map_server's loadMapFromFile. A cell between the two thresholds is unknown. */
function occupancyOf(image: Image, pixel: number, description: MapDescription): number {
  const { mode, negate, occupiedThreshold, freeThreshold } = description;
  const { samples, channels, white } = image;
  const at = pixel * channels;
  const shade = (channels === 1 ? samples[at] : (samples[at] + samples[at + 1] + samples[at + 2]) / 3) / white;
  const share = mode === "raw" ? Math.round(255 * shade) / PERCENT.occupied : negate ? shade : 1 - shade;
  if (mode === "raw" ? share > 1 : channels === 4 && samples[at + 3] < white) return PERCENT.unknown;
  if (share >= occupiedThreshold) return PERCENT.occupied;
  const isSavedAsUnknown = mode === "trinary" && !negate && shade === SAVED_AS_UNKNOWN;
  return share <= freeThreshold && !isSavedAsUnknown ? PERCENT.free : PERCENT.unknown;
}

function cellsOf(image: Image, description: MapDescription): Int8Array {
  const { width, height } = image;
  const cells = new Int8Array(width * height);
  // An image starts at the top, and a grid at the bottom.
  for (let row = 0; row < height; row++) {
    const first = (height - 1 - row) * width;
    for (let x = 0; x < width; x++) cells[first + x] = occupancyOf(image, row * width + x, description);
  }
  return cells;
}

/** A plan with filled walls may be mostly occupied, but it has rooms, and no threshold that makes walls of the unknown. */
function doubtsAbout(grid: Grid, occupiedCount: number, { occupiedThreshold }: MapDescription): string[] {
  if (occupiedCount <= 0.5 * grid.cells.length) return [];
  const isDrawnPlan = occupiedThreshold > 1 - SAVED_AS_UNKNOWN && hasOpenFloor(grid);
  return isDrawnPlan ? [] : ["Most of its cells are occupied. Check negate and occupied_thresh."];
}

function imagePath(image: string, yamlPath: string): string {
  if (image.startsWith("~/")) return homedir() + image.slice(1);
  // Not `join`, which would resolve ".." without regard to links.
  return isAbsolute(image) ? image : `${dirname(yamlPath)}/${image}`;
}

export const NAV2_MAP: CloudFormat = {
  recognises: (head) =>
    ["image", "resolution", "origin", "occupied_thresh"].filter((key) =>
      new RegExp(String.raw`(^|[{,])[ \t]*["']?${key}["']?[ \t]*:`, "m").test(head.replace(/#.*/g, "")),
    ).length >= 3,
  async read(source, path) {
    const description = describeMap(await readYaml(source));
    const image = await withFile(imagePath(description.image, path), readImage);
    const { width, height } = image;
    const { resolutionM, mapFromGrid } = description;
    const grid = { width, height, resolutionM, mapFromGrid, cells: cellsOf(image, description) };
    const points = pointsFromGrid(grid);
    const warnings = [...description.warnings, ...doubtsAbout(grid, points.length / 3, description)];
    return { points, grid, format: `Nav2 map, ${image.format}`, dropped: 0, warnings };
  },
};
