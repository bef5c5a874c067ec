// Plain mismatches between a scan and its map. They open the reason, since nothing else in it matters until they are mended.

export interface Mismatch {
  /** The scan's size over the map's, and over the map's spacing. */
  readonly scanOverMap: number;
  readonly scanInSpacings: number;
  /** Whether the scan is no sensor's view, and has far more points than the map. */
  readonly isMapLike: boolean;
  /** Whichever of the two is flat, when the other is not. */
  readonly flatOne?: "scan" | "map";
}

/** The diagonal of a map's box is about three times its points' RMS radius, so a scan the size of its map has 0.6 or so. */
const SCAN_OVER_MAP = { larger: 0.8, otherUnit: 8 };
const LEAST_SCAN_IN_SPACINGS = 2;

const short = (value: number): string => String(Number(value.toPrecision(2)));

export function isOutOfScale({ scanOverMap, scanInSpacings }: Mismatch): boolean {
  return scanOverMap > SCAN_OVER_MAP.otherUnit || scanInSpacings < LEAST_SCAN_IN_SPACINGS;
}

export function causeOf(
  { scanOverMap, scanInSpacings, isMapLike, flatOne }: Mismatch,
  fits: boolean,
): string | undefined {
  if (scanOverMap > SCAN_OVER_MAP.otherUnit) {
    return (
      `The scan is ${short(scanOverMap)} times the size of the map, so the files may be swapped, or the scan in ` +
      "another unit: for millimetres, set scan_scale to 0.001."
    );
  }
  if (scanInSpacings < LEAST_SCAN_IN_SPACINGS) {
    return (
      "The scan is hardly larger than the map's point spacing, so the map may be in another unit: " +
      "for millimetres, set map_scale to 0.001."
    );
  }
  if (flatOne === "scan") {
    return (
      "A flat scan fits any floor or ceiling of a 3D map: for a 2D laser, set map_slice_m to the heights " +
      "of the map that it sees."
    );
  }
  if (fits) return undefined;
  if (flatOne === "map")
    return "The map is flat and the scan is not: cut the scan to the heights that the map shows, min_height_m to max_height_m.";
  if (scanOverMap > SCAN_OVER_MAP.larger || isMapLike)
    return "The scan is larger than the map, so the two may be swapped, or need scan_scale or map_scale to be in metres.";
  return undefined;
}
