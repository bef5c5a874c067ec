// Follows a robot through its scans: holds every place where it may be, and lets driving decide. docs/robot.md has the rules.
import type { LocateResult, Verdict } from "../../core/certificate/result.js";
import { checkPose } from "../../core/engine/inputs.js";
import type { Localizer } from "../../core/engine/localizer.js";
import { compose, invert, type Pose } from "../../core/geometry/pose.js";
import { Candidates, START_COVARIANCE } from "./candidates.js";
import { fittedAt, inPlaneOf, publishedCovariance } from "./fitted.js";
import { FollowedMap } from "./followed-map.js";
import { KnownPlace } from "./known-place.js";
import { isSeen, type Moment, Moments, type Seen } from "./moment.js";
import { type Configuration, configurationOf, type FollowOptions } from "./options.js";
import { COVERED, reasonOfCandidates, reasonOfKnown } from "./reasons.js";
import { checked, type RobotScan } from "./robot-scan.js";
import { MAX_SCAN_S } from "./rules.js";
import { type Answer, Searches } from "./searches.js";
import type { FollowState, FollowStatus } from "./status.js";

/** While the scans carry the pose off the map, a search can only find a look-alike or the way back, so it waits longer. */
const OFF_MAP_PATIENCE = 2;

export class Follower {
  /** After the newest scan. */
  status?: FollowStatus;
  private readonly map: FollowedMap;
  private readonly candidates: Candidates;
  private readonly searches: Searches;
  private configuration: Configuration;
  private moments: Moments;
  private newest?: Moment;
  private known?: KnownPlace;
  private suggested: Pose[] = [];
  private lastVerdict?: Verdict;

  /** The map stays the caller's to close. */
  constructor(localizer: Localizer, options: FollowOptions = {}) {
    this.map = new FollowedMap(localizer);
    this.configuration = configurationOf(options, this.map.access.settings);
    this.candidates = new Candidates(this.map.scenes);
    this.searches = new Searches(this.map, options);
    this.moments = new Moments(this.map);
  }

  /** Replaces the settings and rules, from the next scan on. */
  configure(options: Omit<FollowOptions, "onSearch" | "onSearchError">): void {
    this.configuration = configurationOf(options, this.map.access.settings);
  }

  /** @internal Goes on in a redrawing of its map, in the same frame, with all that it knows. */
  redraw(localizer: Localizer): void {
    this.map.redraw(localizer);
    this.searches.cancel();
    for (const { trial } of this.candidates.all) trial?.askAgain();
  }

  /** A pose of the base at about the next scan. It is held and checked like any other, and proves nothing. */
  suggest(mapFromBase: Pose): void {
    this.suggested.push(checkPose(mapFromBase, "the suggested pose"));
  }

  /** Takes the next scan, on the calling thread. Searches run beside it, and their answers count from the scan after. */
  observe(scan: RobotScan): FollowStatus {
    const { settings, rules, band } = this.configuration;
    const exact = checked(scan);
    if (this.newest && scan.stampS < this.newest.scan.stampS - MAX_SCAN_S) this.startAgain();
    // `onSearch` gives callers their own scan back.
    const moment = (this.newest = { ...this.moments.next(exact, settings, band), scan });
    this.known?.advance(moment, rules);
    this.candidates.advance(moment);
    if (moment.isJolt) this.searches.startAfresh();
    if (isSeen(moment)) {
      this.takeIn(moment, this.searches.offer(moment));
      this.decide(moment);
      this.searchIfNeeded(moment);
    }
    return (this.status = this.statusAt(moment));
  }

  /**
   * As `observe`, for a recording: a search's answer counts only as much later, in the scans' time, as the search took.
   * `secondsOf` replaces that time, to make a replay repeatable.
   */
  async replay(
    scan: RobotScan,
    secondsOf = (result: LocateResult): number => result.seconds.toAnswer,
  ): Promise<FollowStatus> {
    await this.searches.finish(secondsOf);
    return this.observe(scan);
  }

  /** @internal Where a refit to the newest scan takes a pose of the base. Nothing while the sensor is covered. */
  refitFrom(mapFromBase: Pose): { from: Pose; to: Pose; onMap: number } | undefined {
    const moment = this.newest;
    if (!moment || !isSeen(moment)) return undefined;
    const { bodyFromBase } = moment;
    const pose = inPlaneOf(moment, compose(mapFromBase, invert(bodyFromBase)));
    const fitted = fittedAt(this.map.scenes, moment, { pose, covariance: START_COVARIANCE.suggested });
    return { from: compose(pose, bodyFromBase), to: compose(fitted.pose, bodyFromBase), onMap: fitted.agreement.onMap };
  }

  /** Cancels the search, if one runs. */
  stop(): void {
    this.searches.cancel();
  }

  /** Time has jumped back, as when a bag starts again. */
  private startAgain(): void {
    this.suggested.push(...(this.status?.places.slice(0, 1) ?? []));
    this.moments = new Moments(this.map);
    [this.known, this.lastVerdict] = [undefined, undefined];
    this.candidates.clear();
    this.searches.startAfresh();
  }

  private takeIn(moment: Seen, answer: Answer | undefined): void {
    for (const mapFromBase of this.suggested.splice(0))
      this.candidates.add(moment, compose(mapFromBase, invert(moment.bodyFromBase)), "suggested");
    if (!answer) return;
    this.lastVerdict = answer.result.verdict;
    this.candidates.take(moment, answer);
  }

  private decide(moment: Seen): void {
    const best = this.candidates.all.at(0);
    if (best?.trial && !best.place.jolt) {
      const witness = best.isSuggested ? "for" : (this.known?.witnessOf(best.place, moment) ?? "none");
      const confirmed = new KnownPlace(best.place);
      if (best.trial.isPassed(witness) && confirmed.isHeldAt(moment, this.configuration.rules)) {
        this.known = confirmed;
        this.candidates.clear();
      }
    }
    if (this.known?.footing !== "held") return;
    this.candidates.keepChallengers(this.known.place, moment);
    if (this.candidates.all.length === 0) this.searches.cancel();
    this.lastVerdict = undefined;
  }

  private searchIfNeeded(moment: Seen): void {
    const { known, candidates, searches } = this;
    const isInDoubt = !known || (known.footing !== "held" && known.doubtS >= this.configuration.rules.lostAfterS);
    if (searches.isRunning || !(isInDoubt || candidates.all.some(({ isSuggested }) => isSuggested))) return;
    const places = [...candidates.all.map(({ place }) => place), ...(known ? [known.place] : [])];
    const trial = candidates.all.at(0)?.trial;
    const lead = trial?.leadWanted();
    if (lead !== undefined) return searches.start(moment, places, lead);
    if (!trial || trial.isStale) searches.startIfDue(moment, places, known && !known.place.jolt ? OFF_MAP_PATIENCE : 1);
  }

  private statusAt(moment: Moment): FollowStatus {
    const { all } = this.candidates;
    const known = this.known?.isGivenUp(this.configuration.rules) ? undefined : this.known;
    const places = [
      ...(known ? [known.place] : []),
      ...(known?.footing === "held" ? [] : all.map(({ place }) => place)),
    ];
    const poses = places.map(({ pose }) => compose(pose, moment.bodyFromBase));
    const isCovered = !isSeen(moment);
    let state: FollowState = places.length > 0 ? "confirming" : "searching";
    if (known?.footing === "held") state = "tracking";
    if (known?.footing === "off_map") state = "off_map";
    const reason = known
      ? reasonOfKnown(known.footing, known.place.agreement, known.carriedM)
      : reasonOfCandidates(all, this.lastVerdict);
    return {
      stampS: moment.scan.stampS,
      state,
      mapFromBase: poses.at(0),
      covariance: places.at(0) && publishedCovariance(places[0].estimate, this.map.localizer.map.spacingM),
      agreement: isCovered ? undefined : places.at(0)?.agreement,
      places: poses,
      isCovered,
      reason: isCovered && state !== "off_map" ? COVERED : reason,
    };
  }
}
