import type { Fit, LocateResult } from "../certificate/result.js";
import { InputError } from "../errors/input-error.js";
import type { Pose } from "../geometry/pose.js";
import { thinPoints } from "../geometry/statistics.js";
import { type Points, subtract } from "../geometry/vector.js";
import { Heap } from "../wasm/heap.js";
import { instantiateKernel } from "../wasm/kernel.js";
import { MapQuery } from "../map/map-query.js";
import type { PreparedMap } from "../map/prepared-map.js";
import { mapSurfaceOf } from "../map/surface.js";
import { nowS } from "../solvers/clock.js";
import { resolveSettings } from "../settings/resolve.js";
import type { Settings } from "../settings/settings.js";
import { answeringOnce } from "./answer-once.js";
import { fitBy } from "./fit-at.js";
import { checkPoints, checkPose, checkRequest, inMetres } from "./inputs.js";
import type { Localizer, LocateOptions, MapInfo } from "./localizer.js";
import type { MapAccess } from "./map-access.js";
import { MB } from "./threads/memory-plan.js";
import type { SharedEngine } from "./threads/protocol.js";
import { ScanRoom } from "./threads/scan-room.js";
import type { Threads } from "./threads/threads.js";

export class ThreadedLocalizer implements Localizer {
  readonly map: MapInfo;
  readonly access: MapAccess;
  private readonly query: MapQuery;
  private readonly closing = new AbortController();
  private readonly scanRoom = new ScanRoom();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    { module, memory, workspace }: SharedEngine,
    private readonly threads: Threads,
    private readonly prepared: PreparedMap,
    private readonly settings: Settings,
  ) {
    const { pointCount, min, max, spacingM, isFlat, up, hash, end, selection } = prepared;
    this.map = {
      pointCount,
      min,
      max,
      spacingM,
      isFlat,
      up,
      hash,
      memoryMb: end / MB,
      ...(selection && { selection }),
    };
    const [heap, kernel] = [new Heap(memory), instantiateKernel(module, memory, workspace.ownerScratch)];
    this.query = new MapQuery(heap, kernel, prepared);
    const surface = mapSurfaceOf({ ...prepared, heap, kernel }, spacingM);
    const scene = { surface, spacingM, cells: prepared.cells, span: isFlat ? undefined : prepared };
    this.access = { scenes: { at: () => scene }, lengths: prepared, module, settings };
  }

  async locate(scan: Points, options: LocateOptions = {}): Promise<LocateResult> {
    if (this.closing.signal.aborted) throw new InputError("the map is closed");
    const checked = checkRequest(scan, options, this.settings);
    const { onProgress, onAnswer } = options;
    const signals = [this.closing.signal, ...(options.signal ? [options.signal] : [])];
    const result = this.queue.then(() => {
      const startS = nowS();
      const shared = this.scanRoom.share(inMetres(scan, checked.settings.scanScale));
      const request = { ...checked, scan: shared, map: this.prepared, startS };
      return answeringOnce(onAnswer, (onEarly) =>
        this.threads.order("locate", request, { onProgress, onEarly, signals }),
      );
    });
    this.queue = result.catch(() => undefined).then(() => undefined);
    return result;
  }

  fitAt(scan: Points, mapFromScan: Pose, options: Partial<Settings> = {}): Fit {
    return fitBy(scan, resolveSettings(options, this.settings), this.prepared, (points, reachM) =>
      this.query.distances(points, this.localFrom(mapFromScan), reachM),
    );
  }

  distancesAt(scan: Points, mapFromScan: Pose, reachM: number): Float32Array {
    checkPoints(scan, "scan");
    const scanM = inMetres(scan, this.settings.scanScale);
    return Float32Array.from(this.query.distances(scanM, this.localFrom(mapFromScan), reachM));
  }

  mapPoints(maxCount = Infinity): Float64Array {
    return thinPoints(this.query.points, maxCount);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.queue;
    await this.threads.end();
  }

  private localFrom(mapFromScan: Pose): Pose {
    const { rotation, translation } = checkPose(mapFromScan, "the pose");
    return { rotation, translation: subtract(translation, this.prepared.origin) };
  }
}
