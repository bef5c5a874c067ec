import { InputError } from "../../errors/input-error.js";
import type { SensorPlacement } from "../../frames/sensor-placement.js";
import { compose, invert } from "../../geometry/pose.js";
import { carried, type Fix } from "../../follow/fix.js";
import type { View } from "../../follow/view.js";
import type { Context } from "./context.js";
import { keepNewest } from "./keep-newest.js";
import type { HeldMap, MapHolder } from "./map-holder.js";
import { MapToOdom } from "./map-to-odom.js";
import { RecoverMode } from "./recover-mode.js";
import { serveRelocalize } from "./relocalize-service.js";
import { type ArrivedScan, listenToScans } from "./scan-intake.js";
import { type Searched, Searcher } from "./searcher.js";

/** Does with each of the robot's scans what `mode` and `~/relocalize` ask for. */
export class ScanRouter {
  private readonly searcher: Searcher;
  private readonly mapToOdom: MapToOdom;
  private recover?: RecoverMode;
  private mapInUse?: HeldMap;
  private newest?: { scan: ArrivedScan; placement: SensorPlacement };

  constructor(
    private readonly context: Context,
    private readonly maps: MapHolder,
  ) {
    this.searcher = new Searcher(context);
    this.mapToOdom = new MapToOdom(context);
    context.clock.onJumpBack(() => this.endRecovery());
    const drop = (error: unknown): void => context.diagnostics.failure("scans", "A scan was dropped", error);
    const offer = keepNewest<ArrivedScan>((scan) => this.follow(scan), drop);
    const isRequested = serveRelocalize(context, maps, (scan) => this.relocalize(scan));
    listenToScans(context, (scan) => {
      const { mode } = context.parameters.values;
      scan.placement.then((placement) => {
        this.newest = { scan, placement };
        if (mode === "on_request") context.diagnostics.set("scans", "ok", "Waiting for ~/relocalize.");
      }, drop);
      if (mode !== "recover") this.endRecovery();
      if (!isRequested(scan) && mode !== "on_request") offer(scan);
    });
  }

  private async follow(scan: ArrivedScan): Promise<void> {
    const { map, view } = await this.look(scan);
    if (this.context.parameters.values.mode === "recover") return this.recoveryIn(map).observe(scan, view);
    const searched = await this.searcher.search(map, scan, view);
    if (searched?.fix) this.mapToOdom.update(searched.fix);
  }

  private async relocalize(scan: ArrivedScan): Promise<Searched> {
    const { map, view } = await this.look(scan);
    const searched = await this.searcher.search(map, scan, view);
    if (!searched) throw new InputError("The map was swapped during the search. Call again.");
    if (!searched.fix) return searched;
    // The robot has moved on during the search. Without odometry, the seed stays with the scan that it is true for.
    const { scan: latest, placement } = this.newest!;
    const odomFromBase = placement.scanFromOdom && compose(invert(placement.scanFromOdom), placement.scanFromBase);
    if (!odomFromBase || !view.odomFromBase) this.seed(scan, searched.fix, searched);
    else this.seed(latest, { mapFromBase: carried(searched.fix, { odomFromBase }), odomFromBase }, searched);
    if (this.context.parameters.values.mode === "recover") this.recoveryIn(map).adopt(view, searched);
    return searched;
  }

  private async look(scan: ArrivedScan): Promise<{ map: HeldMap; view: View }> {
    const { diagnostics, parameters } = this.context;
    const map = await this.maps.eventually();
    if (map !== this.mapInUse) map.retired.addEventListener("abort", () => this.mapToOdom.forget());
    this.mapInUse = map;
    const view = await scan.viewFor(map.localizer.map);
    diagnostics.set("scans", "ok", "Usable.", { points: view.points.length / 3 });
    const { tfBroadcast, mode, odomFrameId } = parameters.values;
    if (tfBroadcast && !scan.baseFrameId) {
      diagnostics.problem("odometry", "warn", "tf_broadcast sends nothing while base_frame_id is empty. Set that.");
    } else if (!view.odomFromBase && (tfBroadcast || mode === "recover")) {
      const loss = tfBroadcast ? "no transform from the map is sent" : "scans are not merged or corrected for motion";
      const message = `TF has no "${odomFrameId}" at the scans' stamps, so ${loss}. Publish odometry, or set odom_frame_id.`;
      diagnostics.problem("odometry", "warn", message);
    } else diagnostics.set("odometry", "ok", view.odomFromBase ? "In TF." : "Not in TF, and not needed.");
    return { map, view };
  }

  private recoveryIn(map: HeldMap): RecoverMode {
    if (this.recover?.map !== map) this.endRecovery();
    return (this.recover ??= new RecoverMode(this.context, map, this.searcher, (...seed) => this.seed(...seed)));
  }

  private endRecovery(): void {
    this.recover?.stop();
    this.recover = undefined;
  }

  private seed({ header, baseFrameId }: ArrivedScan, fix: Fix, proof: Searched | undefined): void {
    const { outputs, parameters } = this.context;
    this.mapToOdom.update(fix);
    const inMap = { stamp: header.stamp, frame_id: parameters.values.globalFrameId };
    if (baseFrameId) outputs.sendSeed(inMap, fix.mapFromBase, proof?.certificate.covariance);
  }
}
