// A result in plain words. Bounds are rounded outward, so that what is shown is still proved.
import { counted, figure, fixed } from "../certificate/figures.js";
import { describeSlide } from "../certificate/reason.js";
import type { Certificate, LocateResult, Verdict } from "../certificate/result.js";
import { type Pose, separation } from "../geometry/pose.js";
import { degFromRad, quaternionFromRotation, rollPitchYawRad } from "../geometry/rotation.js";
import type { Fact } from "./data.js";

export const HEADLINES: Record<Verdict, string> = {
  unique: "Found, and no other place fits as well",
  ambiguous: "The scan fits in more than one pose",
  no_match: "The scan does not fit this map",
  undecided: "The search ended without a verdict",
};

const rms = (cost: number, round?: (x: number) => number): string => `${figure(Math.sqrt(cost), round)} m`;
const costOf = (cost: number, round: (x: number) => number): string =>
  `${figure(cost, round)} m² (RMS ${rms(cost, round)})`;
const anglesDeg = ({ rotation }: Pose): string[] => rollPitchYawRad(rotation).map((rad) => fixed(degFromRad(rad), 2));

export function poseFacts(pose: Pose): Fact[] {
  const { x, y, z, w } = quaternionFromRotation(pose.rotation);
  return [
    ["Position x, y, z", `${pose.translation.map((metres) => fixed(metres, 4)).join(", ")} m`],
    ["Roll, pitch, yaw", `${anglesDeg(pose).join("°, ")}°`],
    ["Quaternion x, y, z, w", [x, y, z, w].map((part) => fixed(part, 6)).join(", ")],
  ];
}

export function fitFact({ fit }: LocateResult): Fact {
  const share = fixed(100 * fit.inlierFraction, 1);
  return ["Fit", `${share}% within ${figure(fit.inlierDistanceM)} m, RMSE ${figure(fit.rmseM)} m`];
}

/** For the button that shows a pose. */
export function poseSummary({ mapFromScan, certificate }: LocateResult, pose: Pose, cost: number): string {
  if (pose === mapFromScan) return `RMS ${rms(cost, Math.ceil)}`;
  const { metres, degrees } = separation(mapFromScan, pose, certificate.pivot);
  return `RMS ${rms(cost, Math.ceil)}, ${fixed(metres, 2)} m and ${fixed(degrees, 0)}° away`;
}

function domainText({ search, domain: { maxTiltDeg, region, yawDeg } }: Certificate): string {
  const yaw = yawDeg ? `yaw from ${yawDeg[0]}° to ${yawDeg[1]}°` : "every yaw";
  const turns = {
    full: yawDeg ? `${yaw} at every tilt` : "every rotation",
    upright: `${yaw}, tilted by up to ${maxTiltDeg}°`,
    planar: `${yaw}, in the plane`,
  }[search];
  return `${region ? `Positions in the region ${region.join(", ")} m` : "Every position"} and ${turns}`;
}

function objectiveText({ objective, cutoffM, trim, sampleSize }: Certificate): string {
  const rule = {
    rays: `, each capped at ${figure(cutoffM)} m, and a charge for walls where the sensor saw through`,
    truncated: `, each capped at ${figure(cutoffM)} m`,
    trimmed: `, without the worst ${figure(100 * trim)}%`,
    l2: "",
  }[objective];
  return `The mean squared distance of ${counted(sampleSize, "point")}${rule}`;
}

export function proofFacts({ verdict, certificate, slides, seconds }: LocateResult): Fact[] {
  const { upperBound, lowerBound, rivalLowerBound, optimal, bar, radiusM, radiusDeg, positionRadiusM } = certificate;
  const radii = `${figure(radiusM, Math.ceil)} m and ${figure(radiusDeg, Math.ceil)}°`;
  const atSensor = `which allows ${figure(positionRadiusM, Math.ceil)} m at the sensor`;
  const rivals = `Cost at least ${costOf(rivalLowerBound, Math.floor)}${rivalLowerBound < bar ? ", too little to rule them out" : ""}`;
  const gap = `the gap is ${optimal ? "within" : "over"} the tolerance`;
  const times = [seconds.toPose, seconds.toVerdict, seconds.total].map((time) => `${figure(time)} s`);
  return [
    verdict === "unique" ? ["Certified radius", `${radii}, ${atSensor}`] : ["Radius", `${radii}, not certified`],
    ["The best pose", `Costs ${costOf(upperBound, Math.ceil)}`],
    ["Poses outside the radius", rivalLowerBound === Infinity ? "There are none within the search's limits" : rivals],
    ["All poses", `Cost at least ${costOf(lowerBound, Math.floor)}; ${gap}`],
    ...slides.map((slide): Fact => ["Not held", `The pose can ${describeSlide(slide)}`]),
    ["Searched", domainText(certificate)],
    ["Cost", objectiveText(certificate)],
    ["Time", `Pose ${times[0]}, verdict ${times[1]}, in all ${times[2]}`],
  ];
}

export const COLUMNS = ["x (m)", "y (m)", "z (m)", "Yaw (°)", "Fit (%)", "Time (s)"];

export function tableCells({ mapFromScan, fit, seconds }: LocateResult): string[] {
  const position = mapFromScan.translation.map((metres) => fixed(metres, 3));
  return [...position, anglesDeg(mapFromScan)[2], fixed(100 * fit.inlierFraction, 0), fixed(seconds.toVerdict, 3)];
}
