// Autoware's map_projector_info.yaml, which says where on Earth a map's x and y are.
import { InputError } from "../../core/errors/input-error.js";
import { withFile } from "../formats/bytes/file-source.js";
import { isMapping, type Mapping, readYaml, withLowerCaseKeys } from "../formats/yaml/yaml.js";

/** From WGS 84 to the map's x and y, in metres. */
export type MapProjection = (latitudeDeg: number, longitudeDeg: number) => [number, number];

const TYPES = ["MGRS", "LocalCartesianUTM", "TransverseMercator", "LocalCartesian", "Local"] as const;
const UTM_SCALE = 0.9996;
const SQUARE_M = 100_000;
const MGRS_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ";
/** The letters of the rows repeat after this many squares. */
const MGRS_ROWS = 20;

async function projectionOf(definition: string): Promise<MapProjection> {
  const { default: proj4 } = await import("proj4");
  const converter = proj4("WGS84", `${definition} +datum=WGS84 +units=m`);
  return (latitudeDeg, longitudeDeg) => converter.forward<[number, number]>([longitudeDeg, latitudeDeg]);
}

const meridianOf = (zone: number): number => 6 * zone - 183;

/** With the exceptions for Norway and Svalbard. */
function utmZoneOf(latitudeDeg: number, longitudeDeg: number): number {
  if (latitudeDeg >= 56 && latitudeDeg < 64 && longitudeDeg >= 3 && longitudeDeg < 12) return 32;
  if (latitudeDeg >= 72 && longitudeDeg >= 0 && longitudeDeg < 42) return 31 + 2 * Math.floor((longitudeDeg + 3) / 12);
  return 1 + (Math.floor((longitudeDeg + 180) / 6) % 60);
}

/** From the square's south-western corner. A place beyond the square lies beyond 0 to 100 km, and does not wrap. */
async function inMgrsSquare(grid: unknown): Promise<MapProjection> {
  const square = String(grid).replace(/\s/g, "").toUpperCase();
  const [, digits, column, row] = /^(\d\d?)[C-HJ-NP-X]([A-HJ-NP-Z])([A-HJ-NP-V])$/.exec(square) ?? [];
  const zone = Number(digits);
  if (!(zone >= 1 && zone <= 60))
    throw new InputError(`its mgrs_grid must be like 54SUE, not ${JSON.stringify(grid)}.`);
  const westM = ((MGRS_LETTERS.indexOf(column) % 8) + 1) * SQUARE_M;
  const southM = (MGRS_LETTERS.indexOf(row) - (zone % 2 === 0 ? 5 : 0)) * SQUARE_M;
  const toUtm = await projectionOf(`+proj=etmerc +lon_0=${meridianOf(zone)} +k=${UTM_SCALE} +x_0=500000`);
  return (latitudeDeg, longitudeDeg) => {
    const [eastM, northM] = toUtm(latitudeDeg, longitudeDeg);
    const cycleM = MGRS_ROWS * SQUARE_M;
    return [eastM - westM, northM - southM - cycleM * Math.round((northM - southM) / cycleM)];
  };
}

function numberIn(mapping: unknown, name: string, most: number): number {
  const given = isMapping(mapping) ? withLowerCaseKeys(mapping)[name] : undefined;
  const value = typeof given === "string" && given.trim() !== "" ? Number(given) : NaN;
  if (Math.abs(value) <= most) return value;
  throw new InputError(`it needs a ${name} from -${most} to ${most}, and has ${JSON.stringify(given) ?? "none"}.`);
}

async function aboutOrigin(
  info: Mapping,
  type: Exclude<(typeof TYPES)[number], "MGRS" | "Local">,
): Promise<MapProjection> {
  const [latitude, longitude] = [
    numberIn(info.map_origin, "latitude", 90),
    numberIn(info.map_origin, "longitude", 180),
  ];
  const scale = info.scale_factor === undefined ? UTM_SCALE : numberIn(info, "scale_factor", 2);
  if (scale <= 0) throw new InputError(`its scale_factor must be above 0, not ${scale}.`);
  const project = await projectionOf(
    {
      LocalCartesianUTM: `+proj=etmerc +lon_0=${meridianOf(utmZoneOf(latitude, longitude))} +k=${UTM_SCALE}`,
      TransverseMercator: `+proj=etmerc +lon_0=${longitude} +k=${scale}`,
      // Within 10 km of its origin, a tangent plane differs from this by under 1 cm.
      LocalCartesian: `+proj=etmerc +lon_0=${longitude} +k=1`,
    }[type],
  );
  const [originX, originY] = project(latitude, longitude);
  return (latitudeDeg, longitudeDeg) => {
    const [x, y] = project(latitudeDeg, longitudeDeg);
    return [x - originX, y - originY];
  };
}

export function readMapProjection(path: string): Promise<MapProjection> {
  return withFile(path, async (bytes) => {
    const tree = await readYaml(bytes);
    const info = isMapping(tree) ? withLowerCaseKeys(tree) : {};
    const given = info.projector_type;
    const type = TYPES.find((known) => typeof given === "string" && known.toLowerCase() === given.toLowerCase());
    if (type === "MGRS") return inMgrsSquare(info.mgrs_grid);
    if (type === "Local") throw new InputError("its projector_type is Local, which has no place on Earth.");
    if (type) return aboutOrigin(info, type);
    const types = "MGRS, LocalCartesianUTM, TransverseMercator or LocalCartesian";
    throw new InputError(`its projector_type must be ${types}, not ${JSON.stringify(given) ?? "absent"}.`);
  });
}
