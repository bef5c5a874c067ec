// A user's program, compiled and never run. It gives every input and reads every output, so a type may gain members
// and words but lose none.
import * as goicp from "goicp-localizer";

declare function is<Expected>(value: Expected): void;
/** With its optional members required, since a type that has lost one still matches a type that makes it optional. */
declare function whole<Type>(): Required<Type>;

type Vec3 = readonly [number, number, number];
type Points = Float32Array | Float64Array;
type Pose = { rotation: readonly [...Vec3, ...Vec3, ...Vec3]; translation: Vec3 };
type Numbers<Name extends string> = Record<Name, number>;
type Bounds = Numbers<"seconds" | "upperBound" | "lowerBound">;
type Fit = Numbers<"inlierFraction" | "inlierDistanceM" | "rmseM">;
type Link = { parentFrame: string; childFrame: string; parentFromChild: Pose };
type Uncertainty = { positionM: Vec3; rotationDeg: Vec3 };

declare const pose: Pose;
declare const points: Points;
declare const signal: AbortSignal;

is<goicp.Verdict[]>(["unique", "ambiguous", "no_match", "undecided"]);
is<goicp.Search[]>(["full", "upright", "planar"]);
is<goicp.Objective[]>(["truncated", "trimmed", "l2"]);
is<goicp.Slide["kind"][]>(["translation", "rotation"]);
is<goicp.Refusal["cause"][]>(["moved", "overlap", "free_space", "slides", "rival", "unproved"]);

const settings: Partial<goicp.Settings>[] = [
  { search: "full", up: [0, 0, 1], maxTiltDeg: 2, region: [0, 0, 1, 1], yawDeg: [0, 90] },
  { search: "auto", up: undefined, region: undefined, yawDeg: undefined },
  { objective: "trimmed", cutoffM: 0.1, trim: 0.1, sampleSize: 64, radiusM: 1, radiusDeg: 5, margin: 0.5 },
  { cutoffM: "auto", trim: "auto", sampleSize: "auto", radiusM: "auto", maxRangeM: "auto", threads: "auto" },
  { tolerance: 0.1, refine: false, minInlierFraction: 0.5, minRangeM: 1, maxRangeM: 9, scanScale: 1, mapScale: 1 },
  { tolerance: "10%", timeoutS: 1, threads: 2, maxMemoryMb: 512, seed: 2, solver: "paper", paperDistances: "kdtree" },
  { tolerance: "auto", solver: "fast", paperDistances: "transform" },
];
is<goicp.OpenOptions[]>(settings);
is<goicp.Settings>(goicp.DEFAULT_SETTINGS);
is<Numbers<"maxTiltDeg" | "radiusDeg" | "margin" | "timeoutS" | "seed">>(goicp.DEFAULT_SETTINGS);

const open: goicp.OpenOptions = { threads: 1, singleUse: true, onProgress: (share) => is<number>(share) };
const load: goicp.LoadOptions = { ...open, seed: 1, cacheFolder: false, onWarning: (text) => is<string>(text) };
is<goicp.Localizer>(await goicp.openMap(points));
is<goicp.Localizer>(await goicp.openMap(points, open));
is<goicp.Localizer>(await goicp.loadMap("map.pcd"));
is<goicp.Localizer>(await goicp.loadMap("map.pcd", { cacheFolder: "cache" }));

const localizer = await goicp.loadMap("map.pcd", load);
is<goicp.MapInfo>(localizer.map);
is<Numbers<"pointCount" | "spacingM" | "memoryMb"> & { min: Vec3; max: Vec3; isFlat: boolean; hash: string }>(
  localizer.map,
);
is<goicp.Fit[]>([localizer.fitAt(points, pose), localizer.fitAt(points, pose, { cutoffM: 1 })]);
is<Float32Array>(localizer.distancesAt(points, pose, 1));
is<Float64Array[]>([localizer.mapPoints(), localizer.mapPoints(9)]);
is<Promise<void>>(localizer.close());

const onProgress = (bounds: Bounds): void => is<goicp.BoundsAt["seconds"]>(bounds.seconds);
const locate: goicp.LocateOptions = { seed: 1, guesses: [pose], claim: pose, scansMerged: 2, signal, onProgress };
is<goicp.LocateResult>(await localizer.locate(points));
// @ts-expect-error Were the types lost, this would compile.
await localizer.locate(points, { search: "sideways" });

const result = await localizer.locate(points, locate);
is<{
  verdict: goicp.Verdict;
  reason: string;
  mapFromScan: Pose;
  certificate: goicp.Certificate;
  fit: Fit;
  covariance: readonly number[];
  refined: boolean;
  alternatives: readonly (goicp.Alternative & { mapFromScan: Pose; cost: number })[];
  slides: readonly (goicp.Slide & { kind: string; direction: Vec3 })[];
  seconds: Numbers<"toPose" | "toVerdict" | "total">;
  history: readonly Bounds[];
  sample: Float64Array;
}>(result);
const { certificate } = result;
is<Numbers<"cutoffM" | "trim" | "sampleSize" | "upperBound" | "lowerBound" | "gap" | "tolerance">>(certificate);
is<Numbers<"radiusM" | "radiusDeg" | "positionRadiusM" | "rivalLowerBound" | "margin" | "bar">>(certificate);
is<{ search: goicp.Search; objective: goicp.Objective; domain: goicp.DomainLimits }>(certificate);
is<{ optimal: boolean; pivot: Vec3; mapHash: string; scansMerged: number }>(certificate);
is<Numbers<"maxTiltDeg" | "fixedZM"> & { up: Vec3; region: readonly number[]; yawDeg: readonly [number, number] }>(
  whole<goicp.DomainLimits>(),
);

const json: goicp.JsonOptions[] = [{ audit: true, poseKey: "map_from_scan" }, { poseKey: "parent_from_child" }];
is<Record<string, unknown>[]>([goicp.jsonFromResult(result), goicp.jsonFromResult(result, json[0])]);

is<goicp.Cloud>(await goicp.readCloud("scan.pcd"));
is<{ points: Float64Array; format: string; dropped: number; warnings: readonly string[] }>(
  await goicp.readCloud("scan.pcd"),
);
is<Pose>(whole<goicp.Cloud>().cloudFromSensor);

const capture: goicp.Capture = { parent: points, child: [points, points] };
const calibrate: goicp.CalibrateOptions = { seed: 1, accept: "fits", freeSpace: false, signal, onProgress };
is<goicp.Calibration>(await goicp.calibrate(capture));
is<goicp.LocateResult>(await goicp.calibrate([capture], { accept: "unique", onGuess: (guess) => is<Pose>(guess) }));

const calibration = await goicp.calibrate({ parent: [points], child: points }, calibrate);
is<{ parentFromChild: Pose; accepted: boolean; lacksOnlyProof: boolean; overlap: number }>(calibration);
is<{ uncertainty: Uncertainty; clouds: { parent: Points; child: Points } }>(calibration);
is<{ refusal: goicp.Refusal & { cause: string; reason: string }; freeSpaceConflict: number }>(
  whole<goicp.Calibration>(),
);

const record = goicp.recordOf(calibration, { parentFrame: "front", childFrame: "side" });
is<{ sensors: goicp.FrameLink & Link; verdict: goicp.Verdict; overlap: number; rmseM: number }>(record);
is<{ uncertainty: Uncertainty; certificate: Readonly<Record<string, unknown>> }>(record);
is<Link & { replaces: boolean }>(whole<goicp.CalibrationRecord>().root);
is<Promise<void>>(goicp.saveCalibration("rig.yaml", record));
is<Promise<void>>(goicp.saveCalibration("rig.yaml", await goicp.loadCalibration("rig.yaml"), { overwrite: true }));

is<{ pose: goicp.Pose; rotation: goicp.Rotation; translation: goicp.Vec3; points: goicp.Points }>({
  pose,
  ...pose,
  points,
});
is<Pose[]>([goicp.compose(pose, pose), goicp.invert(pose), goicp.poseFromMatrix(goicp.matrixFromPose(pose))]);
is<number[][]>(goicp.matrixFromPose(pose));
is<Float64Array>(goicp.transformPoints(pose, points));
is<goicp.Quaternion & Numbers<"x" | "y" | "z" | "w">>(goicp.quaternionFromRotation(pose.rotation));
is<Pose["rotation"]>(goicp.rotationFromQuaternion({ x: 0, y: 0, z: 0, w: 1 }));
is<Error>(new goicp.InputError("a cause"));
