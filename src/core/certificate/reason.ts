// The verdict in words, with what to do next.
import { causeOf, isOutOfScale, type Mismatch } from "./causes.js";
import { figure, percent } from "./figures.js";
import type { Limit, LocateResult, Slide } from "./result.js";

export interface Circumstances extends Mismatch {
  /** The limits of the domain that the pose lies on. */
  readonly pressedLimits: readonly Limit[];
  readonly endedBy: "finish" | "deadline" | "cancellation" | "answer";
  /** How far the map leans, where max_tilt_deg was widened for it. */
  readonly coveredLeanDeg?: number;
}

type Outcome = Pick<LocateResult, "verdict" | "certificate" | "fit" | "alternatives" | "slides">;

const FEW_POINTS = 24;
const NOTABLE_INTRUSION = 0.02;

export function describeSlide({ kind, direction }: Slide): string {
  const axis = `(${direction.map((value) => String(Number(value.toFixed(2)))).join(", ")})`;
  return kind === "translation" ? `slide along ${axis}` : `turn about ${axis}`;
}

function ambiguity({ certificate, alternatives, slides }: Outcome): string {
  if (certificate.sampleSize < FEW_POINTS) {
    return `The scan has too few distinct points (${certificate.sampleSize}) to fit in only one place. Use a denser scan.`;
  }
  if (slides.length > 0) {
    return (
      `The scan fits, but it can ${slides.map(describeSlide).join(" or ")} in the map and fit as well. ` +
      "Point the sensor at something that fixes that motion, such as a corner."
    );
  }
  const others =
    alternatives.length === 1 ? "does at least 1 other pose" : `do at least ${alternatives.length} other poses`;
  return `The scan fits, but so ${others}. Scan from another view, or limit the search with region or yaw_deg.`;
}

const CAUSES = {
  finish: "The search reached its limit of precision",
  deadline: "Time ran out",
  cancellation: "The search was cancelled",
  answer: "This answer was given",
};

function indecision(outcome: Outcome, { endedBy }: Circumstances): string {
  const { certificate, fit, alternatives } = outcome;
  const narrower = certificate.search === "full" ? "give the vertical (up)" : "limit the search with region";
  const next = endedBy === "deadline" ? ` Raise timeout_s, or ${narrower}.` : "";
  // Only a claimed pose is reported although a far cheaper one is known.
  if (alternatives.some(({ cost }) => cost * (1 + certificate.margin) < certificate.upperBound))
    return `${fit.fits ? "" : `${misfit(outcome)} `}A cheaper pose lies elsewhere: see the alternatives.`;
  const cause = CAUSES[endedBy];
  if (!fit.fits) return `${cause} before a pose that fits was found, or ruled out. ${misfit(outcome)}${next}`;
  if (alternatives.length > 0) return `${ambiguity(outcome)} ${cause} before a plainly better place was ruled out.`;
  return `${cause} before every other place was ruled out. The pose is the best so far.${next || (endedBy === "finish" ? " Lower margin or lead." : "")}`;
}

function misfit({ fit }: Outcome): string {
  const share = `At the best pose found, ${percent(fit.inlierFraction)} of the scan lies on the map`;
  if (fit.inlierFraction < fit.minInlierFraction) return `${share}, and a fit needs ${percent(fit.minInlierFraction)}.`;
  if (fit.frontFraction < fit.minFrontFraction)
    return `${share}, but only ${percent(fit.frontFraction)} on the side of its walls that is known to be free.`;
  const flaw = fit.intrusion > NOTABLE_INTRUSION ? "the map has surfaces where the sensor saw through" : "too loosely";
  return `${share}, but ${flaw}.`;
}

/** The poses that the claims speak of. */
function posesOf({ search, domain }: Outcome["certificate"]): string {
  const kind = {
    full: "pose",
    upright: `pose that leans by at most ${domain.maxTiltDeg}°`,
    planar: "level pose at this height",
  }[search];
  const limits = [...(domain.region ? ["region"] : []), ...(domain.yawDeg ? ["yaw_deg"] : [])];
  return limits.length > 0 ? `${kind}, within ${limits.join(" and ")},` : kind;
}

function uniqueness({ certificate }: Outcome, { endedBy }: Circumstances): string {
  const { radiusM, radiusDeg, margin, lead, optimal } = certificate;
  const leadBy = lead > 0 ? `, with a lead of at least ${figure(100 * lead, Math.floor)}% of the scan` : "";
  return (
    `The scan fits here. Every ${posesOf(certificate)} costs at least ${Math.floor(100 * margin + 1e-9)}% more${leadBy}, ` +
    `if it is more than ${radiusM} m or ${radiusDeg}° away.` +
    (optimal ? "" : ` ${CAUSES[endedBy]} before the gap closed.`)
  );
}

function pressure({ pressedLimits }: Circumstances): string {
  if (pressedLimits.length === 0) return "";
  const cure = pressedLimits.includes("max_tilt_deg")
    ? "Widen it, or check up and that the map is level."
    : "Widen it.";
  return ` The pose is pressed against the limit of ${pressedLimits.join(" and ")}, and a better one may lie beyond. ${cure}`;
}

function widening({ certificate }: Outcome, { coveredLeanDeg }: Circumstances): string {
  if (coveredLeanDeg === undefined) return "";
  return ` The map leans by ${Math.round(coveredLeanDeg)}°, so max_tilt_deg was widened to ${certificate.domain.maxTiltDeg}.`;
}

function whatToCheck({ search, domain }: Outcome["certificate"]): string {
  const checks = [
    "that the map covers this place",
    ...(search === "full" ? [] : ["that up is the vertical in the scan's frame"]),
    ...((domain.region ?? domain.yawDeg) ? ["that region and yaw_deg allow the pose"] : []),
  ];
  return ` Check ${checks.join(", and ")}.`;
}

function verdictInWords(outcome: Outcome, circumstances: Circumstances): string {
  const { verdict, certificate } = outcome;
  switch (verdict) {
    case "unique":
      return uniqueness(outcome, circumstances);
    case "ambiguous":
      return ambiguity(outcome);
    case "no_match":
      return misfit(outcome) + whatToCheck(certificate);
    case "undecided":
      return indecision(outcome, circumstances);
  }
}

export function reasonFor(outcome: Outcome, circumstances: Circumstances): string {
  const cause = outcome.verdict === "unique" ? undefined : causeOf(circumstances, outcome.fit.fits);
  // A scan that is no more than a speck in its map fits anywhere, which says nothing.
  if (cause && isOutOfScale(circumstances) && outcome.certificate.sampleSize >= FEW_POINTS) return cause;
  const words = verdictInWords(outcome, circumstances) + pressure(circumstances) + widening(outcome, circumstances);
  return cause ? `${cause} ${words}` : words;
}
