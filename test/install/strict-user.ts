// Compiled against the installed package, never run.
import { type Grid, openMap, RAY, type RayTrace, type Viewpoint } from "goicp-localizer";
import { calibrate, loadMap, type Pose, readCloud, recordOf, saveCalibration, type Verdict } from "goicp-localizer";

const localizer = await loadMap("map.pcd", { threads: 2 });
const { points } = await readCloud("scan.pcd");
const result = await localizer.locate(points, {
  search: "upright",
  signal: AbortSignal.timeout(1000),
  onProgress: ({ lowerBound }) => console.log(lowerBound.toFixed(3)),
});
export const found: [Verdict, Pose, number] = [result.verdict, result.mapFromScan, result.certificate.radiusM];

// @ts-expect-error Were the types lost, this would compile.
await localizer.locate(points, { search: "sideways" });
await localizer.close();

const grid: Grid = { width: 1, height: 1, resolutionM: 0.05, mapFromGrid: result.mapFromScan, cells: [100] };
const viewpoints: Viewpoint[] = [{ origin: [0, 0, 0], pointCount: points.length / 3 }];
const trace: RayTrace | undefined = (await (await openMap(grid)).locate(points, { viewpoints, traceRays: true }))
  .rayTrace;
export const isThroughWall: boolean = trace?.kinds[0] === RAY.throughWall;

const calibration = await calibrate({ parent: points, child: [points, points] });
await saveCalibration("rig.yaml", recordOf(calibration, { parentFrame: "left", childFrame: "right" }));
