import { homedir } from "node:os";
import { dirname, isAbsolute } from "node:path";
import { withFile } from "../bytes/file-source.js";
import type { CloudFormat } from "../cloud.js";
import { readYaml } from "../yaml.js";
import { OCCUPIED, pointsFromGrid, UNKNOWN } from "./grid-points.js";
import { type Image, readImage } from "./image.js";
import { describeMap, type MapDescription } from "./map-description.js";

/** The rules of nav2_map_server's loadMapFromFile. Free and unknown cells give no points, so both are `UNKNOWN`. */
function occupancyOf(image: Image, pixel: number, { mode, negate, occupiedThreshold }: MapDescription): number {
  const { samples, channels, white } = image;
  const at = pixel * channels;
  const shade = (channels === 1 ? samples[at] : (samples[at] + samples[at + 1] + samples[at + 2]) / 3) / white;
  if (mode === "raw") {
    const percent = Math.round(255 * shade);
    return percent <= OCCUPIED && percent / OCCUPIED >= occupiedThreshold ? OCCUPIED : UNKNOWN;
  }
  if (channels === 4 && samples[at + 3] < white) return UNKNOWN;
  return (negate ? shade : 1 - shade) >= occupiedThreshold ? OCCUPIED : UNKNOWN;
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
    const points = pointsFromGrid({ ...description, width, height, cells: cellsOf(image, description) });
    const isMostlyOccupied = points.length / 3 > 0.5 * width * height;
    const warnings = isMostlyOccupied ? ["Most of its cells are occupied. Check negate and occupied_thresh."] : [];
    return { points, format: `Nav2 map, ${image.format}`, dropped: 0, warnings };
  },
};
