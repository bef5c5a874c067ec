// What a LAS file says of its coordinates: by GeoTIFF keys, or as WKT of either version.
import { textOf, viewOf } from "../bytes/byte-source.js";
import { FOOT_M, footOfEpsgCode, SURVEY_FOOT_M } from "./epsg-feet.js";

/** Each part is undefined where the file does not say. */
export interface CoordinateSystem {
  readonly kind?: "geographic" | "geocentric" | "projected";
  readonly planUnitM?: number;
  readonly heightUnitM?: number;
}

const KEY = {
  model: 1024,
  citation: 1026,
  geographicCode: 2048,
  planCode: 3072,
  planCitation: 3073,
  planUnit: 3076,
  planUnitSize: 3077,
  heightCode: 4096,
  heightCitation: 4097,
  heightUnit: 4099,
};
/** The numbers of the records. */
const RECORD = { keys: 34735, doubles: 34736, texts: 34737, wkt: 2112 };
const MODELS = [undefined, "projected", "geographic", "geocentric"] as const;
const METRES_OF_UNIT_CODE: Partial<Record<number, number>> = {
  1025: 0.001,
  1033: 0.01,
  9001: 1,
  9002: FOOT_M,
  9003: SURVEY_FOOT_M,
  9005: 0.3047972654,
  9036: 1000,
};

type RecordOf = (id: number) => Uint8Array;

function geoKeys(recordOf: RecordOf): Map<number, number | string> {
  const [directory, doubles] = [viewOf(recordOf(RECORD.keys)), viewOf(recordOf(RECORD.doubles))];
  const texts = textOf(recordOf(RECORD.texts));
  const keys = new Map<number, number | string>();
  for (let at = 8; at + 8 <= directory.byteLength; at += 8) {
    const [key, record, count, value] = [0, 2, 4, 6].map((field) => directory.getUint16(at + field, true));
    if (record === RECORD.texts) keys.set(key, texts.slice(value, value + count));
    else if (record !== RECORD.doubles) keys.set(key, value);
    else if (8 * value + 8 <= doubles.byteLength) keys.set(key, doubles.getFloat64(8 * value, true));
  }
  return keys;
}

/** From a name such as `NAD83 / Texas Central (ftUS)` or `NAD_1983_StatePlane_Ohio_North_FIPS_3401_Feet`. */
function footOfName(name: unknown): number | undefined {
  const words = typeof name === "string" ? name.replaceAll("_", " ") : "";
  if (/\b(ft ?US|US[ -]?f(oo|ee)?t|f(oo|ee)t US|survey ?f(oo|ee)t|FIPS \d+ Feet(?! Intl))\b/i.test(words))
    return SURVEY_FOOT_M;
  return /\(ft\)|\bf(oo|ee)t\b/i.test(words) ? FOOT_M : undefined;
}

function systemOfKeys(keys: ReadonlyMap<number, number | string>): CoordinateSystem {
  const number = (key: number): number => Number(keys.get(key) ?? 0);
  const unitM = (unit: number, code: number, citation: number): number | undefined =>
    METRES_OF_UNIT_CODE[number(unit)] ?? footOfEpsgCode(number(code)) ?? footOfName(keys.get(citation));
  const sizeM = number(KEY.planUnitSize);
  return {
    kind:
      MODELS.at(number(KEY.model)) ??
      (keys.has(KEY.planCode) ? "projected" : keys.has(KEY.geographicCode) ? "geographic" : undefined),
    planUnitM:
      unitM(KEY.planUnit, KEY.planCode, KEY.planCitation) ??
      (sizeM > 0 && sizeM < Infinity ? sizeM : footOfName(keys.get(KEY.citation))),
    heightUnitM: unitM(KEY.heightUnit, KEY.heightCode, KEY.heightCitation),
  };
}

/** The axes' unit comes after those of the ellipsoid and of the projection's parameters. */
function lengthUnitOfWkt(wkt: string): number | undefined {
  const last = [...wkt.matchAll(/\b(?:LENGTH)?UNIT\s*\[\s*"([^"]*)"\s*,\s*([\d.e+-]+)/gi)].at(-1);
  const sizeM = last && !/degree|grad|radian/i.test(last[1]) ? Number(last[2]) : NaN;
  // Some writers give the foot a size of 1.
  if (sizeM === 1) return footOfName(last?.[1]) ?? 1;
  if (sizeM > 0) return sizeM;
  return footOfName(/"([^"]*)"/.exec(wkt)?.[1]);
}

function systemOfWkt(wkt: string): CoordinateSystem {
  const [plan, height = ""] = wkt
    .split(/\bVERT(?:_CS|CS|CRS|ICALCRS)\s*\[/i)
    .map((part) => part.split(/TARGETCRS/i)[0]);
  const heightUnitM = lengthUnitOfWkt(height);
  const start = plan.search(/\b(PROJ(ECTED)?CR?S|LOCAL_CS|ENG(INEERING)?CRS)\s*\[/i);
  if (start >= 0) return { kind: "projected", planUnitM: lengthUnitOfWkt(plan.slice(start)), heightUnitM };
  if (/\b(GEOG(RAPHIC)?CR?S\s*\[|CS\s*\[\s*ellipsoidal)/i.test(plan)) return { kind: "geographic", heightUnitM };
  return { kind: /\b(GEOCCS|GEOD(ETIC)?CRS)\s*\[/i.test(plan) ? "geocentric" : undefined, heightUnitM };
}

export function coordinateSystemOf(records: ReadonlyMap<string, Uint8Array>): CoordinateSystem {
  const recordOf: RecordOf = (id) =>
    records.get(`LASF_Projection ${id}`) ?? records.get(`liblas ${id}`) ?? new Uint8Array(0);
  const systems = [systemOfWkt(textOf(recordOf(RECORD.wkt))), systemOfKeys(geoKeys(recordOf))];
  // Where the two disagree, the one that calls for a warning counts.
  const unitOf = (part: "planUnitM" | "heightUnitM"): number | undefined => {
    const units = systems.flatMap((system) => system[part] ?? []);
    return units.find((unitM) => unitM !== 1) ?? units.at(0);
  };
  const kind = systems.some((system) => system.kind === "geographic")
    ? "geographic"
    : (systems[0].kind ?? systems[1].kind);
  return { kind, planUnitM: unitOf("planUnitM"), heightUnitM: unitOf("heightUnitM") };
}
