import type { SensorPlacement } from "../../robot/frames/sensor-placement.js";
import { carried, type Fix } from "../../robot/following/fix.js";
import type { View } from "../../robot/following/view.js";
import type { Context } from "./context.js";
import { Costmaps } from "./costmaps.js";
import { Following } from "./following.js";
import { keepNewest } from "./keep-newest.js";
import type { HeldMap, MapHolder } from "./map-holder.js";
import { MapToOdom } from "./map-to-odom.js";
import { checkOdometry } from "./odometry-check.js";
import { followsRobot } from "./parameter-table.js";
import { listenToEstimates, listenToHints } from "./pose-hint.js";
import { PoseMemory } from "./pose-memory.js";
import { Prior } from "./prior.js";
import { serveRelocalize } from "./relocalize-service.js";
import { type ArrivedScan, listenToScans, odomFromBaseOf } from "./scan-intake.js";
import { type Searched, Searcher } from "./searcher.js";
import { Seeds } from "./seeds.js";
import { StatusTopic } from "./status-topic.js";

/** Does with each of the robot's scans what `mode` and `~/relocalize` ask for. */
export class ScanRouter {
  private readonly searcher: Searcher;
  private readonly mapToOdom: MapToOdom;
  private readonly following: Following;
  private readonly seeds: Seeds;
  private newest?: { scan: ArrivedScan; placement: SensorPlacement };

  constructor(
    private readonly context: Context,
    private readonly maps: MapHolder,
  ) {
    const { parameters, diagnostics } = context;
    const statusTopic = new StatusTopic(context, maps);
    const [prior, costmaps] = [new Prior(context), new Costmaps(context)];
    const searcher = (this.searcher = new Searcher(context, statusTopic, prior));
    const mapToOdom = (this.mapToOdom = new MapToOdom(context, costmaps));
    const seeds = (this.seeds = new Seeds(context, costmaps));
    const outlets = { searcher, mapToOdom, statusTopic, seeds, memory: new PoseMemory(context) };
    const following = (this.following = new Following(context, maps, outlets));
    const forget = (): void => {
      mapToOdom.forget();
      statusTopic.clear();
    };
    maps.onSwap((swap) => {
      if (swap !== "redrawn") forget();
      if (swap === "other") prior.forget();
    });
    context.duty.onEnd(forget);
    listenToHints(context, (mapFromBases) => {
      searcher.hints = mapFromBases;
      following.suggest(mapFromBases[0]);
    });
    listenToEstimates(context, (mapFromBase) => following.suggest(mapFromBase));

    const drop = (error: unknown): void => diagnostics.failure("scans", "A scan was dropped", error);
    const offer = keepNewest<ArrivedScan>((scan) => this.searchAlone(scan), drop);
    const isRequested = serveRelocalize(context, maps, (scan) => this.relocalize(scan));
    listenToScans(context, prior, (scan) => {
      const { mode } = parameters.values;
      scan.placement.then((placement) => {
        this.newest = { scan, placement };
        seeds.noteScan(scan.stampS, odomFromBaseOf(placement), following.pose);
        if (mode === "on_request") diagnostics.set("scans", "ok", "Waiting for ~/relocalize.");
      }, drop);
      const isTaken = isRequested(scan);
      if (followsRobot({ mode })) following.offer(scan);
      else if (!isTaken && mode === "every_scan") offer(scan);
    });
  }

  private async searchAlone(scan: ArrivedScan): Promise<void> {
    const { parameters } = this.context;
    const { map, view } = await this.look(scan);
    if (followsRobot(parameters.values)) return;
    const searched = await this.searcher.search(map, scan, view);
    if (searched?.fix && !followsRobot(parameters.values)) this.mapToOdom.update(searched.fix);
  }

  private async relocalize(scan: ArrivedScan): Promise<Searched> {
    const { map, view } = await this.look(scan);
    const searched = await this.searcher.search(map, scan, view);
    this.context.duty.require();
    // The answer must be about the map in use.
    if (!searched) return this.relocalize(scan);
    if (!searched.fix) return searched;
    // The robot has moved on during the search. Without odometry, the seed stays with the scan that it is true for.
    const { scan: latest, placement } = this.newest!;
    const odomFromBase = odomFromBaseOf(placement);
    const hindrance = this.seeds.hindranceFor(odomFromBase && view.odomFromBase ? 0 : latest.stampS - scan.stampS);
    if (hindrance && this.context.parameters.values.mode !== "track") return { ...searched, hindrance };
    if (!odomFromBase || !view.odomFromBase) this.seed(scan, searched.fix, searched);
    else this.seed(latest, { mapFromBase: carried(searched.fix, { odomFromBase }), odomFromBase }, searched);
    return searched;
  }

  private async look(scan: ArrivedScan): Promise<{ map: HeldMap; view: View }> {
    const map = await this.maps.eventually();
    const view = await scan.viewFor(map.localizer.map);
    this.context.diagnostics.set("scans", "ok", "Usable.", { points: view.points.length / 3 });
    checkOdometry(this.context, this.mapToOdom, scan, view.odomFromBase !== undefined);
    return { map, view };
  }

  private seed(scan: ArrivedScan, fix: Fix, proof: Searched): void {
    const { parameters } = this.context;
    this.following.suggest(fix.mapFromBase);
    // There the follower is the localizer to be seeded, and it takes nothing on trust.
    if (parameters.values.mode === "track") return;
    this.following.noteSeed(fix);
    this.mapToOdom.update(fix);
    this.seeds.send(scan, fix, proof.certificate.covariance);
  }
}
