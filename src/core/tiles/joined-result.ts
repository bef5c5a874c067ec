// One result for the whole domain: the best tile's pose, with the least bounds of all tiles.
import { reasonFor } from "../certificate/reason.js";
import type { Coverage, LocateResult } from "../certificate/result.js";
import { type Box, overlapOf, WHOLE_PLANE } from "./box.js";
import type { Ledger } from "./ledger.js";
import type { Toured } from "./tour.js";

function coverageOf(ledger: Ledger, cores: readonly Box[], rangeM: number): Coverage {
  const { region = WHOLE_PLANE } = ledger.home.domain;
  const covered = ledger.tiles.filter((tile) => ledger.verdictOver([tile]) !== "undecided");
  return {
    tileCount: ledger.tiles.length,
    rangeM,
    regions: covered.map((tile) => [...overlapOf(cores[tile], region)!, ...region.slice(4)]),
    verdict: covered.length > 0 ? ledger.verdictOver(covered) : "undecided",
    ...ledger.boundsOver(covered.length > 0 ? covered : ledger.tiles),
  };
}

/** Rounded inward, so that the words claim no more than the numbers. */
function describeRegion([minX, minY, maxX, maxY]: readonly number[]): string {
  const span = (axis: string, fromM: number, toM: number): string => {
    const from = fromM > -Infinity ? ` from ${Math.ceil(100 * fromM) / 100}` : "";
    const to = toM < Infinity ? ` up to ${Math.floor(100 * toM) / 100}` : "";
    return from || to ? `${axis}${from}${to} m` : `any ${axis}`;
  };
  return `${span("x", minX, maxX)} and ${span("y", minY, maxY)}`;
}

function shortfall({ tileCount, regions }: Coverage): string {
  if (regions.length === tileCount || tileCount === 1) return "";
  if (regions.length === 0) return `The proof covers none of the ${tileCount} tiles. `;
  const which = regions.length === 1 ? ":" : ", listed under coverage, the first with";
  return `The proof covers only ${regions.length} of the ${tileCount} tiles${which} ${describeRegion(regions[0])}. `;
}

/** The verdict speaks of the domain that was asked for, so one tile that is not covered leaves it `undecided`. */
export function joinedResult(toured: Toured, cores: readonly Box[], rangeM: number, totalS: number): LocateResult {
  const { ledger, endedBy, history } = toured;
  const { result, domain, circumstances } = ledger.home;
  const bounds = ledger.boundsOver(ledger.tiles);
  const gap = result.certificate.upperBound - bounds.lowerBound;
  const coverage = coverageOf(ledger, cores, rangeM);
  const joined = {
    ...result,
    verdict: ledger.verdictOver(ledger.tiles),
    certificate: {
      ...result.certificate,
      ...bounds,
      gap,
      optimal: gap <= result.certificate.tolerance,
      domain,
      coverage,
    },
    alternatives: ledger.alternatives,
    history,
    seconds: { toPose: toured.secondsToPose, toVerdict: toured.secondsToVerdict, toAnswer: totalS, total: totalS },
  };
  return { ...joined, reason: shortfall(coverage) + reasonFor(joined, { ...circumstances, endedBy }) };
}
