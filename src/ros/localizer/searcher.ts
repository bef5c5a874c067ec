import type { LocateResult } from "../../core/certificate/result.js";
import { resultAtFrame } from "../../robot/frames/result-at-frame.js";
import { compose, type Pose } from "../../core/geometry/pose.js";
import { carried, type Fix } from "../../robot/following/fix.js";
import { sensorPoseAt, type View } from "../../robot/following/view.js";
import { type CertificateMessage, messageFromResult } from "../messages/certificate.js";
import type { Standing } from "../messages/status.js";
import { isAccepted } from "./accept.js";
import type { Context } from "./context.js";
import type { HeldMap } from "./map-holder.js";
import { followsRobot } from "./parameter-table.js";
import type { Prior } from "./prior.js";
import type { ArrivedScan } from "./scan-intake.js";
import type { StatusTopic } from "./status-topic.js";

export interface Searched {
  readonly result: LocateResult;
  readonly certificate: CertificateMessage;
  /** Set when `accept` lets the result through. */
  readonly fix?: Fix;
  /** Why that was not seeded, although a user asked. */
  readonly hindrance?: string;
}

type Scan = Pick<ArrivedScan, "header" | "baseFrameId">;

export type SearchedView = Pick<View, "points" | "scanFromBase">;

/** One scan may fit a look-alike best, so a search alone never makes the state `tracking`. */
function standingOf(result: LocateResult, scanFromBase: Pose): Standing {
  const said = `${result.verdict}: ${result.reason}`;
  if (!result.fit.fits) return { state: "searching", reason: said };
  const { mapFromFrame, covariance, alternatives } = resultAtFrame(result, scanFromBase);
  return {
    state: "confirming",
    mapFromBase: mapFromFrame,
    covariance,
    agreement: { onMap: result.fit.inlierFraction },
    placeCount: 1 + alternatives.length,
    reason: `${said} Only the modes recover and track confirm a place.`,
  };
}

/** Searches with the robot's own scans, and publishes what comes of it. */
export class Searcher {
  /** Guesses from another map would only waste time. */
  private last?: { map: HeldMap; fix: Fix };
  /** For the next search. */
  hints: Pose[] = [];

  constructor(
    private readonly context: Context,
    private readonly statusTopic: StatusTopic,
    private readonly prior: Prior,
  ) {}

  /** Gives nothing when the map was swapped, or the node deactivated. */
  async search(map: HeldMap, scan: Scan, view: View): Promise<Searched | undefined> {
    if (map.retired.aborted) return undefined;
    const starts = [...this.hints.splice(0), ...(this.last?.map === map ? [carried(this.last.fix, view)] : [])];
    const guesses = starts.map((mapFromBase) => sensorPoseAt(view, mapFromBase));
    const isWanted = (): boolean => !map.retired.aborted && this.context.duty.isActive;
    let isAnswered = false as boolean;
    const result = await map.localizer.locate(view.points, {
      ...view.settings,
      viewpoints: view.viewpoints,
      guesses,
      onAnswer: (answer) => (isAnswered = isWanted()) && this.answer(scan, view, answer),
    });
    if (!isWanted()) {
      // A pose that has gone out is owed its certificate.
      if (isAnswered) this.context.outputs.showResult(this.messageOf(scan, view, result), view.points, result);
      return undefined;
    }

    const { values } = this.context.parameters;
    const fix = { mapFromBase: compose(result.mapFromScan, view.scanFromBase), odomFromBase: view.odomFromBase };
    if (result.fit.fits) this.last = { map, fix };
    const certificate = this.publish(scan, view, result);
    if (!followsRobot(values)) this.statusTopic.show(scan, standingOf(result, view.scanFromBase));
    return { result, certificate, fix: isAccepted(result, values) ? fix : undefined };
  }

  /** Sends the pose, ahead of its certificate. For a follower's searches too, as is `publish`. */
  answer(scan: Scan, view: SearchedView, result: LocateResult): void {
    const { parameters, outputs } = this.context;
    if (parameters.values.mode === "track" || !isAccepted(result, parameters.values)) return;
    const certificate = this.messageOf(scan, view, result);
    outputs.sendPose(certificate);
    if (result.lastFit) outputs.sendLastFit(certificate.header, compose(result.lastFit.mapFromScan, view.scanFromBase));
  }

  publish(scan: Scan, view: SearchedView, result: LocateResult): CertificateMessage {
    const certificate = this.messageOf(scan, view, result);
    this.context.outputs.showResult(certificate, view.points, result);
    this.report(result);
    this.prior.noteResult(result);
    return certificate;
  }

  private messageOf(scan: Scan, view: SearchedView, result: LocateResult): CertificateMessage {
    const base = scan.baseFrameId ? { id: scan.baseFrameId, scanFromChild: view.scanFromBase } : undefined;
    return messageFromResult(result, scan.header, this.context.parameters.values.globalFrameId, base);
  }

  private report({ verdict, reason, seconds, fit, certificate: { scansMerged } }: LocateResult): void {
    const merged = scansMerged > 1 ? ` for ${scansMerged} merged scans` : "";
    const line = `${verdict}${merged} in ${seconds.toAnswer.toFixed(2)} s: ${reason}`;
    const values = { verdict, inlier_fraction: fit.inlierFraction.toFixed(2), scans_merged: scansMerged };
    this.context.diagnostics.set("search", verdict === "unique" ? "ok" : "warn", line, values);
    this.context.node.log.throttled(verdict === "unique" ? "info" : "warn", verdict, line);
  }
}
