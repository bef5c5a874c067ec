import { InputError } from "../../errors/input-error.js";
import { textOf, viewOf } from "../bytes/byte-source.js";
import type { LasHeader } from "./header.js";

/** GeoTIFF keys and their values. */
const [MODEL_TYPE, LINEAR_UNITS, VERTICAL_UNITS] = [1024, 3076, 4099];
const [GEOGRAPHIC, FOOT, SURVEY_FOOT] = [2, 9002, 9003];

function geoKeys(directory: Uint8Array = new Uint8Array(0)): Map<number, number> {
  const [view, keys] = [viewOf(directory), new Map<number, number>()];
  for (let at = 8; at + 8 <= directory.length; at += 8)
    keys.set(view.getUint16(at, true), view.getUint16(at + 6, true));
  return keys;
}

/** Refuses degrees, and gives a warning for feet. The coordinate system is told by GeoTIFF keys or as WKT. */
export function checkUnits({ records, min, max }: LasHeader): string | undefined {
  const keys = geoKeys(records.get("LASF_Projection 34735"));
  const wkt = textOf(records.get("LASF_Projection 2112") ?? new Uint8Array(0));
  const isGeographic = keys.get(MODEL_TYPE) === GEOGRAPHIC || (/GEOGCR?S\[/.test(wkt) && !/PROJCR?S\[/.test(wkt));
  if (isGeographic && [min[0], min[1], max[0], max[1]].every((degrees) => Math.abs(degrees) <= 360)) {
    throw new InputError("its coordinates are longitude and latitude. Project it to metres first, as to UTM.");
  }
  const units = [keys.get(LINEAR_UNITS), keys.get(VERTICAL_UNITS)];
  const wktFoot = /UNIT\["[^"]*",\s*(0\.3048\d{0,6})/.exec(wkt)?.[1];
  const footM = units.includes(SURVEY_FOOT) ? "0.3048006096" : units.includes(FOOT) ? "0.3048" : wktFoot;
  return footM && `Its coordinate system is in feet. If all three axes are, set map_scale or scan_scale to ${footM}.`;
}
