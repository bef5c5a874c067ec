import type { LocateResult } from "../../certificate/result.js";
import { compose, type Pose } from "../../geometry/pose.js";
import { carried, type Fix } from "../../follow/fix.js";
import { sensorPoseAt, type View } from "../../follow/view.js";
import { type CertificateMessage, messageFromResult } from "../messages/certificate.js";
import { isAccepted } from "./accept.js";
import type { Context } from "./context.js";
import type { HeldMap } from "./map-holder.js";
import { listenToHints } from "./pose-hint.js";
import type { ArrivedScan } from "./scan-intake.js";

export interface Searched {
  readonly result: LocateResult;
  readonly certificate: CertificateMessage;
  /** Set when `accept` lets the result through. */
  readonly fix?: Fix;
}

/** Searches with the robot's own scans, and publishes what comes of it. */
export class Searcher {
  /** Guesses from another map would only waste time. */
  private last?: { map: HeldMap; fix: Fix };
  private hints: Pose[] = [];

  constructor(private readonly context: Context) {
    listenToHints(context, (hints) => (this.hints = hints));
  }

  /** Gives nothing when the answer stopped being wanted: `signal` was aborted, or the map was swapped. */
  async search(
    map: HeldMap,
    scan: Pick<ArrivedScan, "header" | "baseFrameId">,
    view: View,
    { scansMerged, signal }: { scansMerged?: number; signal?: AbortSignal } = {},
  ): Promise<Searched | undefined> {
    if (map.retired.aborted) return undefined;
    const starts = [...this.hints.splice(0), ...(this.last?.map === map ? [carried(this.last.fix, view)] : [])];
    const guesses = starts.map((mapFromBase) => sensorPoseAt(view, mapFromBase));
    const result = await map.localizer.locate(view.points, {
      ...view.settings,
      viewpoints: view.viewpoints,
      guesses,
      scansMerged,
      signal,
    });
    if (map.retired.aborted || signal?.aborted) return undefined;

    const { parameters, outputs } = this.context;
    const fix = { mapFromBase: compose(result.mapFromScan, view.scanFromBase), odomFromBase: view.odomFromBase };
    if (result.fit.fits) this.last = { map, fix };
    const base = scan.baseFrameId ? { id: scan.baseFrameId, scanFromChild: view.scanFromBase } : undefined;
    const certificate = messageFromResult(result, scan.header, parameters.values.globalFrameId, base);
    const accepted = isAccepted(result, parameters.values);
    if (accepted) outputs.sendPose(certificate);
    outputs.showResult(certificate, view.points, result);
    this.report(result);
    return { result, certificate, fix: accepted ? fix : undefined };
  }

  private report({ verdict, reason, seconds, fit, certificate: { scansMerged } }: LocateResult): void {
    const merged = scansMerged > 1 ? ` for ${scansMerged} scans merged along odometry` : "";
    const line = `${verdict}${merged} in ${seconds.total.toFixed(2)} s: ${reason}`;
    const values = { verdict, inlier_fraction: fit.inlierFraction.toFixed(2), scans_merged: scansMerged };
    this.context.diagnostics.set("search", verdict === "unique" ? "ok" : "warn", line, values);
    this.context.node.log.throttled(verdict === "unique" ? "info" : "warn", verdict, line);
  }
}
