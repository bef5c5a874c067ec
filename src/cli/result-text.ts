import { costText, counted, figure, fixed, rms } from "../core/certificate/figures.js";
import type { Alternative, BoundsAt, Certificate, LocateResult, Verdict } from "../core/certificate/result.js";
import type { Pose } from "../core/geometry/pose.js";
import { degFromRad, quaternionFromRotation, rollPitchYawRad, type Rotation } from "../core/geometry/rotation.js";
import { aligned, type LabelledLine } from "./layout.js";
import { printable, type Style, type Terminal } from "./terminal.js";

const VERDICT_STYLES: Record<Verdict, Style> = {
  unique: "green",
  ambiguous: "yellow",
  undecided: "yellow",
  no_match: "red",
};
const SHOWN_ALTERNATIVES = 3;

const components = (values: readonly number[], decimals: number): string =>
  values.map((value, axis) => `${"xyzw"[axis]} ${fixed(value, decimals)}`).join("  ");

function anglesOf(rotation: Rotation): string {
  const angles = rollPitchYawRad(rotation).map((rad) => `${fixed(degFromRad(rad), 2)}°`);
  return `roll ${angles[0]}  pitch ${angles[1]}  yaw ${angles[2]}`;
}

const positionOf = ({ translation }: Pose): string => `${components(translation, 4)} m`;

function domainOf({ search, domain: { maxTiltDeg, region, yawDeg }, sampleSize }: Certificate): string {
  return [
    search,
    ...(search === "upright" && maxTiltDeg !== undefined ? [`tilt up to ${maxTiltDeg}°`] : []),
    region ? `region ${region.join(",")} m` : "every position",
    ...(yawDeg ? [`yaw ${yawDeg[0]}° to ${yawDeg[1]}°`] : []),
    counted(sampleSize, "point"),
  ].join(", ");
}

function fitOf({ fit, certificate }: LocateResult): string {
  return [
    `${fixed(100 * fit.inlierFraction, 1)}% within ${figure(fit.inlierDistanceM)} m`,
    `RMSE ${figure(fit.rmseM)} m`,
    ...(certificate.objective === "rays" ? [`intrusion ${fixed(100 * fit.intrusion, 1)}%`] : []),
  ].join(", ");
}

function proofLines(certificate: Certificate): LabelledLine[] {
  const { objective, cutoffM, trim, upperBound, lowerBound, optimal, radiusM, radiusDeg, rivalLowerBound } =
    certificate;
  const { bar, margin, lead } = certificate;
  const capped = ` at ${figure(cutoffM)} m`;
  const detail = { rays: `, capped${capped}`, truncated: capped, trimmed: ` by ${figure(100 * trim)}%`, l2: "" }[
    objective
  ];
  const radii = `${figure(radiusM, Math.ceil)} m or ${figure(radiusDeg, Math.ceil)}°`;
  const rivals = `at least ${costText(rivalLowerBound, Math.floor)} beyond ${radii}`;
  return [
    ["cost", `${costText(upperBound, Math.ceil)}, ${objective}${detail}`],
    ["any pose", `at least ${costText(lowerBound, Math.floor)}, gap ${optimal ? "within" : "over"} the tolerance`],
    ["elsewhere", rivalLowerBound === Infinity ? `the search holds no pose beyond ${radii}` : rivals],
    [
      "bar",
      `${costText(bar, Math.floor)}, from a margin of ${figure(100 * margin)}% and a lead of ${figure(100 * lead)}%`,
    ],
  ];
}

function poseLine(label: string, { mapFromScan, cost }: Alternative): LabelledLine {
  return [label, `${positionOf(mapFromScan)}  ${anglesOf(mapFromScan.rotation)}  RMS ${rms(cost, Math.round)}`];
}

/** The bounds, the rivals, the domain and the times. */
export function searchLines({ certificate, lastFit, alternatives, slides, seconds }: LocateResult): LabelledLine[] {
  const hidden = alternatives.length - SHOWN_ALTERNATIVES;
  return [
    ...proofLines(certificate),
    ...(lastFit ? [poseLine("last fit", lastFit)] : []),
    ...alternatives.slice(0, SHOWN_ALTERNATIVES).map((alternative) => poseLine("alternative", alternative)),
    ...(hidden > 0 ? [["", `and ${hidden} more, which --json lists`] as const] : []),
    ...slides.map(({ kind, direction }): LabelledLine => [
      "slides",
      `${kind === "rotation" ? "about" : "along"} ${components(direction, 2)}`,
    ]),
    ["search", domainOf(certificate)],
    [
      "time",
      `pose ${figure(seconds.toPose)} s, verdict ${figure(seconds.toVerdict)} s, answer ${figure(seconds.toAnswer)} s, total ${figure(seconds.total)} s`,
    ],
  ];
}

/** A heading with the verdict, then a few aligned lines. */
export function describeResult(title: string, result: LocateResult, terminal: Terminal): string {
  const { verdict, mapFromScan } = result;
  const { x, y, z, w } = quaternionFromRotation(mapFromScan.rotation);
  const rows: LabelledLine[] = [
    ["position", positionOf(mapFromScan)],
    ["rotation", anglesOf(mapFromScan.rotation)],
    ["quaternion", components([x, y, z, w], 6)],
    ["fit", fitOf(result)],
    ...searchLines(result),
  ];
  const heading = `${terminal.paint("bold", printable(title))}: ${terminal.paint(VERDICT_STYLES[verdict], verdict)}`;
  return `${heading}\n  ${result.reason}\n${aligned(rows)}`;
}

export function describeProgress({ seconds, lowerBound, upperBound }: BoundsAt): string {
  const best = Number.isFinite(upperBound) ? rms(upperBound, Math.ceil) : "none yet";
  return `${fixed(seconds, 1)} s  RMS best ${best}, lower bound ${rms(lowerBound, Math.floor)}`;
}
