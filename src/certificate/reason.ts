// The verdict in words, with what to do next.
import type { LocateResult, Slide } from "./result.js";

export interface Circumstances {
  readonly minInlierFraction: number;
  readonly endedBy: "finish" | "deadline" | "cancellation";
  /** The scan's size over the map's, and over the map's spacing. */
  readonly scanOverMap: number;
  readonly scanInSpacings: number;
}

type Outcome = Pick<LocateResult, "verdict" | "certificate" | "fit" | "alternatives" | "slides">;

const FEW_POINTS = 32;

export const percent = (share: number): string => `${Math.round(100 * share)}%`;
const short = (value: number): string => String(Number(value.toPrecision(2)));

export function describeSlide({ kind, direction }: Slide): string {
  const axis = `(${direction.map((value) => String(Number(value.toFixed(2)))).join(", ")})`;
  return kind === "translation" ? `slide along ${axis}` : `turn about ${axis}`;
}

const checkUnits = (larger: "scan" | "map"): string =>
  `check that both are in metres. For a ${larger} in millimetres, set ${larger}_scale to 0.001.`;

function unitsHint({ scanOverMap, scanInSpacings }: Circumstances): string {
  if (scanOverMap > 8) return ` The scan is ${short(scanOverMap)} times the size of the map: ${checkUnits("scan")}`;
  if (scanInSpacings < 2) return ` The scan is hardly larger than the map's point spacing: ${checkUnits("map")}`;
  return "";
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
  const others = alternatives.length === 1 ? "1 other pose" : `${alternatives.length} other poses`;
  return `The scan fits, but so does at least ${others}. Scan from another view, or limit the search with region or yaw_deg.`;
}

const CAUSES = {
  finish: "The search reached its limit of precision",
  deadline: "Time ran out",
  cancellation: "The search was cancelled",
};

function indecision(outcome: Outcome, { endedBy, minInlierFraction }: Circumstances): string {
  const { certificate, fit, alternatives } = outcome;
  const cause = CAUSES[endedBy];
  const fits = fit.inlierFraction >= minInlierFraction;
  if (fits && alternatives.length > 0) {
    return `${ambiguity(outcome)} ${cause} before the pose was proved optimal, which a tolerance of 100% does not wait for.`;
  }
  const state = fits ? "every other place was ruled out" : "a pose that fits was found";
  const narrower = certificate.search === "full" ? "give the vertical (up)" : "limit the search with region";
  const next = {
    finish: " Loosen tolerance or margin.",
    deadline: ` Raise timeout_s, or ${narrower}.`,
    cancellation: "",
  }[endedBy];
  return `${cause} before ${state}. The pose is the best so far.${next}`;
}

function whatToCheck({ search, domain }: Outcome["certificate"]): string {
  const checks = [
    "that the map covers this place",
    ...(search === "full" ? [] : ["that up is the vertical in the scan's frame"]),
    ...((domain.region ?? domain.yawDeg) ? ["that region and yaw_deg allow the pose"] : []),
  ];
  return ` Check ${checks.join(", and ")}.`;
}

export function reasonFor(outcome: Outcome, circumstances: Circumstances): string {
  const { verdict, certificate, fit } = outcome;
  const isLimited = certificate.domain.region ?? certificate.domain.yawDeg;
  switch (verdict) {
    case "unique":
      return (
        `The scan fits here, and every pose ${isLimited ? "within the search's limits " : ""}more than ${certificate.radiusM} m or ${certificate.radiusDeg}° ` +
        `away costs at least ${Math.floor(100 * certificate.margin + 1e-9)}% more.` +
        (certificate.optimal ? "" : ` ${CAUSES[circumstances.endedBy]} before the gap closed.`)
      );
    case "ambiguous":
      return ambiguity(outcome) + unitsHint(circumstances);
    case "no_match":
      return (
        `At the best pose found, ${percent(fit.inlierFraction)} of the scan lies on the map, and a fit needs ` +
        `${percent(circumstances.minInlierFraction)}.` +
        (unitsHint(circumstances) || whatToCheck(certificate))
      );
    case "undecided":
      return indecision(outcome, circumstances) + unitsHint(circumstances);
  }
}
