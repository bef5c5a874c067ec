// When a scan is not found, tries the mistakes that people make. It only names one: the result stays that of the scan as given.
import type { LocateResult } from "../../certificate/result.js";
import { InputError } from "../../errors/input-error.js";
import { medianRadiusM } from "../../geometry/voxels.js";
import { rotate } from "../../geometry/rotation.js";
import { distance, normalized } from "../../geometry/vector.js";
import { leanDegOf } from "../../map/vertical.js";
import type { Problem } from "../../problem/problem.js";
import { GLANCE_WORK } from "../../solvers/fast/effort.js";
import { inMetres } from "../inputs.js";
import type { LocateRequest } from "../locate.js";
import { type Attempt, changed, CONVINCING_FIT, scout } from "./retry.js";

/** Metres in each. Millimetres are plain from the sizes alone. */
const UNITS = { feet: 0.3048, inches: 0.0254, centimetres: 0.01 };
/** Of the cutoff squared. */
const CONVINCING_COST = 0.06;
/** A scan that has been shrunk to fewer of the map's spacings fits in any corner. */
const LEAST_RADIUS_IN_SPACINGS = 20;

function fitsClosely(attempt: Attempt, request: LocateRequest): ReturnType<typeof scout> {
  const below = ({ rule, extent, map }: Problem): number => {
    const { rmsRadiusM, maxRadiusM } = extent;
    const sizeM = distance(map.bulkMin, map.bulkMax);
    const isPlausible = rmsRadiusM >= LEAST_RADIUS_IN_SPACINGS * map.spacingM && maxRadiusM <= sizeM;
    return isPlausible ? CONVINCING_COST * rule.cutoffM ** 2 : 0;
  };
  try {
    const found = scout(attempt, request, below, GLANCE_WORK);
    return found && found.fit.inlierFraction >= CONVINCING_FIT ? found : undefined;
  } catch (error) {
    // It is too large or too small for this map.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function otherUnit(attempt: Attempt): string | undefined {
  const { request } = attempt;
  const anyRange = changed(request, { minRangeM: 0, maxRangeM: "auto", region: undefined });
  for (const [unit, metres] of Object.entries(UNITS)) {
    for (const which of ["scan", "map"] as const) {
      const scan = inMetres(request.scan, which === "scan" ? metres : 1 / metres);
      if (fitsClosely(attempt, { ...anyRange, scan, viewpoints: undefined }))
        return `The ${which} seems to be in ${unit}, since then the two fit closely: set ${which}_scale to ${metres}.`;
    }
  }
  return undefined;
}

function otherVertical(attempt: Attempt, { certificate: { search, domain } }: LocateResult): string | undefined {
  if (search !== "upright" || domain.yawDeg) return undefined;
  const found = fitsClosely(attempt, changed(attempt.request, { search: "full" }));
  const up = found && rotate(found.mapFromScan.rotation, normalized(domain.up!));
  if (!up || leanDegOf(up) <= domain.maxTiltDeg!) return undefined;
  return (
    `The scan fits closely when it leans by ${Math.round(leanDegOf(up))}°, beyond max_tilt_deg: if up is right, ` +
    `set map_up to ${up.map((value) => +value.toFixed(2)).join(",")}.`
  );
}

export function likelyCause(attempt: Attempt, given: LocateResult): string | undefined {
  const { verdict, certificate, sample } = given;
  const isLarge = medianRadiusM(sample) >= LEAST_RADIUS_IN_SPACINGS * attempt.map.spacingM;
  const isClose = isLarge && certificate.upperBound < CONVINCING_COST * certificate.cutoffM ** 2;
  if (verdict === "unique" || isClose || !attempt.request.explains) return undefined;
  return otherVertical(attempt, given) ?? otherUnit(attempt);
}
