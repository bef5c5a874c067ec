// Two 2D lasers in one plane. They fix x, y and yaw, which way up the child hangs, and nothing else.
import type { LocateResult, Slide } from "../core/certificate/result.js";
import type { Pose } from "../core/geometry/pose.js";
import { scale, type Vec3, Z_AXIS } from "../core/geometry/vector.js";
import { type Frames, isInOwnPlane, type Sensor, SENSORS } from "./captures.js";
import { laserEvidenceOf } from "./laser-evidence.js";
import { EITHER_WAY_UP, refusalForEdge, refusalForLasers, refusalForSearch } from "./refusals.js";
import { autoSizeM, regionOf } from "./rig-size.js";
import { optionsFor, type Solved, type Task } from "./solve.js";

const OUT_OF_PLANE: readonly Slide[] = [
  { kind: "translation", direction: Z_AXIS },
  { kind: "rotation", direction: [1, 0, 0] },
  { kind: "rotation", direction: [0, 1, 0] },
];

/** A pose in a plane is soon found, and sooner on a base of the usual size. The rest of the time is for the proofs. */
const LOOK_SHARE = 0.03;
const USUAL_SIZE_M = 1;
const ONLY_A_POSE = { tolerance: "100%", margin: 0, lead: 0 } as const;

export function areLasers(captures: readonly Record<Sensor, Frames>[]): boolean {
  return captures.every((capture) => SENSORS.every((sensor) => isInOwnPlane(capture[sensor].usable[0])));
}

const costOf = ({ certificate }: LocateResult): number => certificate.upperBound;

/** A first look with each `up`, the cheapest first. */
async function bestByUp(task: Task, ups: readonly Vec3[]): Promise<LocateResult[]> {
  const results = [];
  for (const up of ups) {
    const look = (region: Task["settings"]["region"], guesses: Pose[]): Promise<LocateResult> => {
      const options = task.searchOptions();
      const timeoutS = LOOK_SHARE * options.timeoutS;
      return task.localizer.locate(task.child, { ...options, ...ONLY_A_POSE, up, region, guesses, timeoutS });
    };
    const near = task.hasAutoSize ? [(await look(regionOf(USUAL_SIZE_M), [])).mapFromScan] : [];
    results.push(await look(task.settings.region, near));
  }
  return results.sort((a, b) => costOf(a) - costOf(b));
}

/** Whether every pose the other way up, in the same region, is proved to cost at least the bar. */
async function isOneWayUp(task: Task, { certificate }: LocateResult, mirrored: LocateResult): Promise<boolean> {
  const { bar, domain } = certificate;
  const options = {
    up: mirrored.certificate.domain.up,
    region: domain.region,
    claim: mirrored.mapFromScan,
    margin: 0,
    lead: 0,
  };
  const appraised = await task.localizer.locate(task.child, { ...options, signal: AbortSignal.abort() });
  if (costOf(appraised) <= bar) return false;
  const stop = new AbortController();
  const { signal, ...given } = optionsFor(task, task.refusal);
  const result = await task.localizer.locate(task.child, {
    ...given,
    ...options,
    tolerance: costOf(appraised) - bar,
    signal: AbortSignal.any([stop.signal, ...(signal ? [signal] : [])]),
    onProgress: ({ lowerBound }) => lowerBound >= bar && stop.abort(),
  });
  return result.certificate.lowerBound >= bar;
}

/** Only a proved transform is accepted, since a line lies on another in far more ways than a surface does. */
export async function solveInPlane(
  task: Task,
  captures: readonly Record<Sensor, Frames>[],
  usesFreeSpace: boolean,
): Promise<Solved> {
  const { localizer, child, settings } = task;
  const [guess, mirrored] = await bestByUp(task, settings.up ? [settings.up] : [Z_AXIS, scale(Z_AXIS, -1)]);
  const poseAtS = task.elapsedS();
  const located = await localizer.locate(child, {
    ...optionsFor(task, task.refusal),
    up: guess.certificate.domain.up,
    region: task.hasAutoSize ? regionOf(autoSizeM(guess.mapFromScan)) : settings.region,
    guesses: [guess.mapFromScan],
  });
  const evidence = laserEvidenceOf(
    captures.map((capture) => ({ parent: capture.parent.usable[0], child: capture.child.usable[0] })),
    located.mapFromScan,
    located.certificate.cutoffM,
  );
  const refusal =
    task.refusal ??
    refusalForEdge(located) ??
    refusalForLasers({ ...evidence, conflictM: usesFreeSpace ? evidence.conflictM : 0 }) ??
    refusalForSearch(located, settings.minInlierFraction) ??
    (!mirrored || (await isOneWayUp(task, located, mirrored)) ? undefined : EITHER_WAY_UP);
  return { located, searchFromS: poseAtS, poseAtS, refusal, unknown: OUT_OF_PLANE };
}
