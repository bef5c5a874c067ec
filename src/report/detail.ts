import type { BoundsAt, LocateResult } from "../core/certificate/result.js";
import { inMetres } from "../core/engine/inputs.js";
import type { Localizer } from "../core/engine/localizer.js";
import { thinPoints } from "../core/geometry/statistics.js";
import type { Points } from "../core/geometry/vector.js";
import { type Detail, FULL_RESIDUAL, type Placement } from "./data.js";
import { packPoints } from "./packed-points.js";
import { hasFollowedRays, shownRays } from "./shown-rays.js";
import { fitFacts, HEADLINES, poseFacts, poseSummary, proofFacts } from "./wording.js";

/** About what a packed point takes. Each pose adds a byte for its residual. */
const BYTES_PER_POINT = 5;
const STEPS_PER_CUTOFF = 64;
/** The most of a scan's bytes that go to its rays, at all poses together. */
const RAY_SHARE = 0.3;
const MAX_HISTORY = 100;

export interface ShownScan {
  /** Finite, and in the units that the localizer takes. */
  readonly points: Points;
  readonly scanScale: number;
  readonly result: LocateResult;
}

/** From the first pose to the certificate's own bounds. */
function historyOf({ history, certificate: { upperBound, lowerBound }, seconds }: LocateResult): BoundsAt[] {
  const known = history.filter((bounds) => Number.isFinite(bounds.upperBound + bounds.lowerBound));
  const stride = Math.ceil(known.length / MAX_HISTORY);
  return [...known.filter((_, i) => i % stride === 0), { seconds: seconds.total, upperBound, lowerBound }];
}

/** All that the page shows of one scan, with as many of its points as fit into about `maxBytes`. */
export function detailOf(localizer: Localizer, { points, scanScale, result }: ShownScan, maxBytes: number): Detail {
  const { cutoffM, pivot, radiusM, upperBound, rivalLowerBound } = result.certificate;
  const poses = [
    { mapFromScan: result.mapFromScan, cost: upperBound, rayTrace: result.rayTrace },
    ...result.alternatives,
  ];
  const stepM = cutoffM / STEPS_PER_CUTOFF;
  const maxSpots = (RAY_SHARE * maxBytes) / (BYTES_PER_POINT * poses.length);
  const traces = hasFollowedRays(result) ? poses.map(({ rayTrace }) => rayTrace) : [];
  const rays = traces.map((trace) => trace && shownRays(result, trace, maxSpots, stepM));
  // Counted with their labels, and as if they were packed in base64 like the rest.
  const rayBytes = Math.min(0.75 * JSON.stringify(rays).length, maxBytes / 2);
  const shown = thinPoints(points, Math.ceil((maxBytes - rayBytes) / (BYTES_PER_POINT + poses.length)));
  const placements = poses.map(({ mapFromScan, cost }, index): Placement => {
    const distancesM = localizer.distancesAt(shown, mapFromScan, cutoffM);
    const residuals = Uint8Array.from(distancesM, (metres) => Math.round((FULL_RESIDUAL * metres) / cutoffM));
    return {
      label: index === 0 ? "Best pose" : `Alternative ${index}`,
      summary: poseSummary(result, mapFromScan, cost),
      facts: [...poseFacts(mapFromScan), ...(index === 0 ? fitFacts(result) : [])],
      mapFromScan,
      residuals: Buffer.from(residuals).toString("base64"),
      rays: rays[index],
    };
  });
  return {
    headline: HEADLINES[result.verdict],
    reason: result.reason,
    proof: proofFacts(result),
    usage: [],
    points: packPoints(inMetres(shown, scanScale), stepM),
    pivot,
    radiusM,
    cutoffM,
    placements,
    history: historyOf(result),
    secondsToVerdict: result.seconds.toVerdict,
    rivalLowerBound: Number.isFinite(rivalLowerBound) ? rivalLowerBound : undefined,
  };
}
