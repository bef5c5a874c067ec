// Runs a follower's searches, one at a time, and decides when another is worth its cost. Time is that of the scans.
import type { LocateResult } from "../../core/certificate/result.js";
import { compose, invert, type Pose } from "../../core/geometry/pose.js";
import type { FollowedMap } from "./followed-map.js";
import type { Seen } from "./moment.js";
import type { SearchHooks } from "./options.js";
import type { Place } from "./place.js";
import { Trail } from "./trail.js";
import { sensorPoseAt } from "./view.js";

export interface Answer {
  readonly result: LocateResult;
  /** Whether it was asked for with a lead other than the settings'. */
  readonly hasOwnLead: boolean;
  /** The body's pose in the map now, if the searched scan was at `mapFromScan`. */
  carried(mapFromScan: Pose, now: Seen): Pose;
}

interface Running {
  readonly moment: Seen;
  readonly hasOwnLead: boolean;
  ended: Promise<void>;
  result?: LocateResult;
  /** How long a replay holds the result back. */
  tookS?: number;
}

/** The pause while the robot has nothing new to show. It doubles with each search that changes nothing. */
const REST_S = { first: 3, last: 24 };
/** After this many searches in a row that fit nowhere, one waits for this many new views. */
const MAX_VIEWS_BETWEEN = 3;
/** A robot may be off the map for hours. Each `perS` of searching in vain adds one search's length to the pauses. */
const FATIGUE = { perS: 15, most: 5 };

export class Searches {
  private readonly trail = new Trail();
  private running?: Running;
  /** Of the last search, which may still be closing its gap. */
  private last?: AbortController;
  private failure?: { error: unknown };
  private newViews = 0;
  private misses = 0;
  private restS = REST_S.first;
  private endedS = -Infinity;
  private inVainS = 0;
  /** After the last search, however much is new. */
  private leastRestS = 0;

  constructor(
    private readonly map: FollowedMap,
    private readonly hooks: SearchHooks,
  ) {}

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  /** Takes note of a scan, and gives the answer of a search that has ended by then. */
  offer(moment: Seen): Answer | undefined {
    const { running, failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
    if (moment.continuity !== "doubtful" && this.trail.offer(moment)) this.newViews++;
    const { stampS } = moment.scan;
    if (!running?.result || stampS < running.moment.scan.stampS + (running.tookS ?? -Infinity)) return undefined;
    const { result, hasOwnLead, moment: then } = running;
    [this.running, this.endedS] = [undefined, stampS];
    this.misses = result.fit.fits ? 0 : this.misses + 1;
    this.tire(result, running.tookS ?? result.seconds.toAnswer);
    // The older views may be from off the map, or from before a kidnapping that went unnoticed.
    if (!result.fit.fits) this.trail.keepLast(Math.floor(this.trail.length / 3));
    const scanFromTrail = compose(then.view.scanFromBase, invert(compose(then.trailFromBase, then.bodyFromBase)));
    return {
      result,
      hasOwnLead,
      carried: (mapFromScan, now) => compose(compose(mapFromScan, scanFromTrail), now.trailFromBase),
    };
  }

  /** `patience` multiplies the pauses, for a search that is unlikely to find anything. */
  startIfDue(moment: Seen, places: readonly Place[], patience: number): void {
    if (this.running || moment.continuity === "doubtful") return;
    const fitsSinceS = Math.min(...places.map((place) => place.fitsSinceS ?? Infinity));
    // The robot may have come onto the map, and what it saw before that would only spoil the fit.
    if (this.misses > 0 && fitsSinceS < Infinity && this.newViews > 0) {
      this.trail.keepSince(fitsSinceS);
      this.hurry();
    }
    const restedS = moment.scan.stampS - this.endedS;
    const hasNews = this.newViews >= patience * Math.min(Math.max(this.misses, 1), MAX_VIEWS_BETWEEN);
    if (restedS < (hasNews ? this.leastRestS : patience * this.restS)) return;
    if (this.endedS > -Infinity) this.restS = hasNews ? REST_S.first : Math.min(2 * this.restS, REST_S.last);
    this.newViews = 0;
    this.start(moment, places);
  }

  /** For a replay: waits for the search, and holds its answer back for as long as it took. */
  async finish(secondsOf: (result: LocateResult) => number): Promise<void> {
    const { running } = this;
    await running?.ended;
    if (running?.result) running.tookS ??= secondsOf(running.result);
  }

  /** Makes the next search due at once. */
  hurry(): void {
    [this.endedS, this.misses, this.restS] = [-Infinity, 0, REST_S.first];
  }

  /** For when the scans so far no longer belong with the next. */
  startAfresh(): void {
    this.cancel();
    this.trail.keepLast(0);
  }

  cancel(): void {
    this.last?.abort();
    [this.running, this.inVainS] = [undefined, 0];
    this.hurry();
  }

  /** `lead` replaces that of the settings. */
  start(moment: Seen, places: readonly Place[], lead?: number): void {
    const { onAnswer, onSearch, onSearchError = (error) => (this.failure = { error }) } = this.hooks;
    const { points, settings, viewpoints } = this.trail.mergedInto(moment);
    const guesses = places.map(({ pose }) => sensorPoseAt(moment.view, compose(pose, moment.bodyFromBase)));
    this.last?.abort();
    const { signal } = (this.last = new AbortController());
    const search = async (): Promise<void> => {
      const result = await this.map.localizer.locate(points, {
        explains: false,
        ...settings,
        lead: lead ?? settings.lead,
        viewpoints,
        guesses,
        signal,
        onAnswer: (answer) => {
          if (signal.aborted) return;
          running.result = answer;
          onAnswer?.({ scan: moment.scan, points, result: answer });
        },
      });
      if (running.result) onSearch?.({ scan: moment.scan, points, result });
    };
    const fail = (error: unknown): void => {
      if (signal.aborted && !running.result) return;
      if (!running.result) [this.running, this.endedS] = [undefined, moment.scan.stampS];
      onSearchError(error);
    };
    const running: Running = { moment, hasOwnLead: lead !== undefined, ended: search().catch(fail) };
    this.running = running;
  }

  private tire({ verdict, fit }: LocateResult, tookS: number): void {
    const lengths = Math.max(Math.min(Math.floor(this.inVainS / FATIGUE.perS), FATIGUE.most), fit.fits ? 0 : 1);
    this.leastRestS = verdict === "unique" ? 0 : Math.min(lengths * tookS, REST_S.last);
    this.inVainS += tookS;
  }
}
