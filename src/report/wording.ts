// A result in plain words. Bounds are rounded outward, so that what is shown is still proved.
import { costText, counted, figure, fixed, rms } from "../core/certificate/figures.js";
import { describeSlide } from "../core/certificate/reason.js";
import type { Certificate, LocateResult, Verdict } from "../core/certificate/result.js";
import { type Pose, separation } from "../core/geometry/pose.js";
import { degFromRad, quaternionFromRotation, rollPitchYawRad } from "../core/geometry/rotation.js";
import type { Fact, Miss } from "./data.js";

export const HEADLINES: Record<Verdict, string> = {
  unique: "Found, and no other place in the search fits as well",
  ambiguous: "The scan fits in more than one pose",
  no_match: "The best pose found does not fit the map",
  undecided: "The search ended without a verdict",
};

const anglesDeg = ({ rotation }: Pose): string[] => rollPitchYawRad(rotation).map((rad) => fixed(degFromRad(rad), 2));

export function poseFacts(pose: Pose): Fact[] {
  const { x, y, z, w } = quaternionFromRotation(pose.rotation);
  return [
    ["Position x, y, z", `${pose.translation.map((metres) => fixed(metres, 4)).join(", ")} m`],
    ["Roll, pitch, yaw", `${anglesDeg(pose).join("°, ")}°`],
    ["Quaternion x, y, z, w", [x, y, z, w].map((part) => fixed(part, 6)).join(", ")],
  ];
}

export function fitFacts({ fit, certificate }: LocateResult): Fact[] {
  const share = fixed(100 * fit.inlierFraction, 1);
  const facts: Fact[] = [["Fit", `${share}% within ${figure(fit.inlierDistanceM)} m, RMSE ${figure(fit.rmseM)} m`]];
  if (certificate.objective !== "rays") return facts;
  const charge = `Walls where the sensor saw through cost as much as ${fixed(100 * fit.intrusion, 1)}% of the scan off the map`;
  const limit = Number.isFinite(fit.maxCostShare)
    ? `; a fit allows ${figure(100 * fit.maxCostShare)}% for these and the misses together`
    : "";
  return [...facts, ["Intrusion", charge + limit]];
}

/** For the legend. */
export function missLabel(miss: Miss, count: number, drawnCount: number): string {
  const words = {
    throughWall: `${counted(count, "ray")} through a wall`,
    hidden: `${counted(count, "return")} off the map, taken as hidden`,
    unknown: `${counted(count, "return")} beyond the known map`,
  }[miss];
  return drawnCount < count ? `${words} (${drawnCount} drawn)` : words;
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
    rays: `, each capped at ${figure(cutoffM)} m, plus a charge for each surface of the map in space that the sensor saw through`,
    truncated: `, each capped at ${figure(cutoffM)} m`,
    trimmed: `, without the worst ${figure(100 * trim)}%`,
    l2: "",
  }[objective];
  return `The mean squared distance of ${counted(sampleSize, "point")}${rule}`;
}

/** Both leads are shares of the cutoff squared, which is what a point off the map costs. */
function leadText({ lead, upperBound, rivalLowerBound, cutoffM }: Certificate): string {
  const asked = lead > 0 ? `A unique verdict needs ${figure(100 * lead)}% of the scan` : "None is asked for";
  if (rivalLowerBound === Infinity) return asked;
  // The subtraction's last digits would otherwise show a lead that was just reached as just missed.
  const provedPercent = Number(((100 * (rivalLowerBound - upperBound)) / cutoffM ** 2).toPrecision(10));
  return `${asked}; ${provedPercent > 0 ? `at least ${figure(provedPercent, Math.floor)}%` : "none"} is proved`;
}

export function proofFacts({ verdict, certificate, slides, seconds }: LocateResult): Fact[] {
  const { upperBound, lowerBound, rivalLowerBound, optimal, bar, radiusM, radiusDeg, positionRadiusM } = certificate;
  const radii = `${figure(radiusM, Math.ceil)} m and ${figure(radiusDeg, Math.ceil)}°`;
  const atSensor = `which allows ${figure(positionRadiusM, Math.ceil)} m at the sensor`;
  const rivals = `Cost at least ${costText(rivalLowerBound, Math.floor)}${rivalLowerBound < bar ? ", too little to rule them out" : ""}`;
  const gap = `the gap is ${optimal ? "within" : "over"} the tolerance`;
  const times = [seconds.toPose, seconds.toVerdict, seconds.total].map((time) => `${figure(time)} s`);
  return [
    verdict === "unique" ? ["Certified radius", `${radii}, ${atSensor}`] : ["Radius", `${radii}, not certified`],
    ["Searched", domainText(certificate)],
    ["The best pose", `Costs ${costText(upperBound, Math.ceil)}`],
    ["The bar", `${costText(bar, Math.floor)}, which every rival must cost for a unique verdict`],
    [
      "Searched poses outside the radius",
      rivalLowerBound === Infinity ? "There are none within the search's limits" : rivals,
    ],
    ["Lead", leadText(certificate)],
    ["All searched poses", `Cost at least ${costText(lowerBound, Math.floor)}; ${gap}`],
    ...slides.map((slide): Fact => ["Not held", `The pose can ${describeSlide(slide)}`]),
    ["Cost", objectiveText(certificate)],
    ["Time", `Pose ${times[0]}, verdict ${times[1]}, in all ${times[2]}`],
  ];
}

export const COLUMNS = ["x (m)", "y (m)", "z (m)", "Yaw (°)", "Fit (%)", "Time (s)"];

export function tableCells({ mapFromScan, fit, seconds }: LocateResult): string[] {
  const position = mapFromScan.translation.map((metres) => fixed(metres, 3));
  return [...position, anglesDeg(mapFromScan)[2], fixed(100 * fit.inlierFraction, 0), fixed(seconds.toVerdict, 3)];
}
