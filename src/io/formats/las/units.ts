import { InputError } from "../../../core/errors/input-error.js";
import { type CoordinateSystem, coordinateSystemOf } from "./coordinate-system.js";
import { FOOT_M } from "./epsg-feet.js";
import type { LasHeader } from "./header.js";

type Box = Pick<LasHeader, "min" | "max">;

/** 220 km. No map in degrees is as wide, and no map in metres is narrower. */
const WIDEST_DEG = 2;
/** Heights in metres over a plan in degrees make a needle. */
const NEEDLE = { leastHeightM: 1, heightToWidth: 20 };
const PROJECT = "Project it to metres first, as to UTM.";

function doubtAboutDegrees({ kind }: CoordinateSystem, { min, max }: Box): string | undefined {
  const reaches = [0, 1].map((axis) => Math.max(Math.abs(min[axis]), Math.abs(max[axis])));
  if (!(Math.max(...reaches) <= 360)) return undefined;
  const hasLatitude = Math.min(...reaches) <= 90;
  const [width, heightM] = [Math.max(max[0] - min[0], max[1] - min[1]), max[2] - min[2]];
  const isNeedle = heightM > Math.max(NEEDLE.leastHeightM, NEEDLE.heightToWidth * width);
  if (kind !== "geographic") {
    const isLikely = hasLatitude && isNeedle && width > 0 && width < WIDEST_DEG;
    return isLikely ? `Its x and y look like longitude and latitude, but were read as metres. ${PROJECT}` : undefined;
  }
  if (!hasLatitude || (width > WIDEST_DEG && !isNeedle))
    return "Its coordinate system is in degrees, but its x and y do not fit that, so they were read as metres.";
  throw new InputError(
    `its coordinates are longitude and latitude. ${PROJECT} If they are metres, save it without a coordinate system.`,
  );
}

const isNear = (aM: number, bM: number): boolean => Math.abs(aM / bM - 1) < 1e-4;
const nameOf = (unitM: number): string =>
  unitM === 1 ? "metres" : isNear(unitM, FOOT_M) ? "feet" : `units of ${unitM} m`;

function doubtAboutLengths({ planUnitM, heightUnitM }: CoordinateSystem): string | undefined {
  const unitM = [planUnitM, heightUnitM].find((size) => size !== undefined && size !== 1);
  if (unitM === undefined) return undefined;
  const advice = `If all three axes are, set map_scale or scan_scale to ${Number(unitM.toPrecision(10))}.`;
  if (heightUnitM === undefined || isNear(planUnitM ?? 1, heightUnitM))
    return `Its coordinate system is in ${nameOf(unitM)}. ${advice}`;
  if (planUnitM === undefined) return `Its heights are in ${nameOf(unitM)}. ${advice}`;
  const units = `Its x and y are in ${nameOf(planUnitM)} and its z in ${nameOf(heightUnitM)}`;
  return `${units}, which neither map_scale nor scan_scale can mend. Convert it to metres first.`;
}

/** Refuses degrees, and warns of other coordinates that are not metres along a level plan. */
export function checkUnits(records: LasHeader["records"], box: Box): string[] {
  const system = coordinateSystemOf(records);
  const centred = "Its coordinates are from the Earth's centre, so z is not up.";
  return [
    doubtAboutDegrees(system, box),
    system.kind === "geocentric" ? `${centred} ${PROJECT}` : undefined,
    doubtAboutLengths(system),
  ].filter((doubt) => doubt !== undefined);
}
