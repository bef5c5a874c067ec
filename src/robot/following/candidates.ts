// The places that are held until driving has decided between them.
import type { Pose } from "../../core/geometry/pose.js";
import type { Scenes } from "../../core/map/scene.js";
import { consentOf } from "../matching/shares.js";
import { roundCovariance } from "../matching/uncertainty.js";
import { Trial } from "./confirmation.js";
import { isSeen, type Moment, type Seen } from "./moment.js";
import { Place } from "./place.js";
import type { Answer } from "./searches.js";

export interface Candidate {
  readonly place: Place;
  /** From its proof on. */
  trial?: Trial;
  /** Whether it also came from a person, a file or another localizer. */
  isSuggested: boolean;
  /** How well it has fitted lately, from -1 to 1. */
  score: number;
  strikes: number;
}

/** Each costs a refit for every scan. */
const MAX_CANDIDATES = 8;
const STRUCK_UNDER = { onMap: 0.3, consent: 0.7 };
const MAX_STRIKES = 4;
const SCORE_MEMORY = 0.8;
/** How far off a pose may be when it comes from a search, and from a person or a file. */
export const START_COVARIANCE = { found: roundCovariance(0.15, 0.03), suggested: roundCovariance(0.4, 0.2) };

const scoreOf = ({ agreement }: Place): number => agreement.onMap - agreement.throughWall;

const isStruck = ({ agreement }: Place): boolean =>
  agreement.onMap < STRUCK_UNDER.onMap || consentOf(agreement) < STRUCK_UNDER.consent;

export class Candidates {
  /** The proved one first, then the best. */
  all: Candidate[] = [];

  constructor(private readonly scenes: Scenes) {}

  /** Refits each, and drops those that the rays have contradicted. */
  advance(moment: Moment): void {
    for (const candidate of this.all) {
      const { place } = candidate;
      place.advance(moment);
      if (place.jolt?.kind === "moved" || place.isAdrift) [candidate.trial, candidate.isSuggested] = [undefined, false];
      if (!isSeen(moment)) continue;
      candidate.strikes = isStruck(place) ? candidate.strikes + 1 : Math.max(0, candidate.strikes - 1);
      candidate.score += (1 - SCORE_MEMORY) * (scoreOf(place) - candidate.score);
      if (!place.jolt) candidate.trial?.advance(moment, place);
      if (candidate.trial?.hasLapsed) candidate.trial = undefined;
    }
    this.all = this.all.filter(({ strikes }) => strikes < MAX_STRIKES);
    if (isSeen(moment)) this.tidy(moment);
  }

  /** Gives the candidate at that place, unless the scan contradicts it. */
  add(moment: Seen, mapFromBody: Pose, source: "found" | "suggested"): Candidate | undefined {
    const place = new Place(this.scenes, moment, { pose: mapFromBody, covariance: START_COVARIANCE[source] });
    if (isStruck(place)) return undefined;
    const twin = this.all.find((held) => held.place.isAt(place.pose, moment));
    const isSuggested = source === "suggested";
    if (twin && !twin.place.isAdrift && !twin.place.jolt)
      return Object.assign(twin, { isSuggested: twin.isSuggested || isSuggested });
    const candidate = { place, isSuggested, score: scoreOf(place), strikes: 0 };
    this.all = [...this.all.filter((held) => held !== twin), candidate];
    return candidate;
  }

  /** Takes in a search's answer. Only the place of the newest proof counts as proved. */
  take(moment: Seen, answer: Answer): void {
    const { result } = answer;
    const found = this.add(moment, answer.carried(result.mapFromScan, moment), "found");
    for (const { mapFromScan } of result.alternatives) this.add(moment, answer.carried(mapFromScan, moment), "found");
    if (found && result.verdict === "unique") {
      for (const other of this.all) if (other !== found) other.trial = undefined;
      found.trial?.renew(result, answer.hasOwnLead);
      found.trial ??= new Trial(result, moment);
    }
    this.tidy(moment);
  }

  /** Beside a place that holds, only a suggestion of another is worth its refits, and only while it fits better. */
  keepChallengers(held: Place, moment: Seen): void {
    this.all = this.all.filter(
      ({ place, isSuggested, score }) => isSuggested && score > scoreOf(held) && !place.isAt(held.pose, moment),
    );
  }

  clear(): void {
    this.all = [];
  }

  private tidy(moment: Seen): void {
    const rank = ({ trial, score }: Candidate): number => score + (trial ? 2 : 0);
    const kept: Candidate[] = [];
    for (const candidate of this.all.sort((a, b) => rank(b) - rank(a)))
      if (!kept.some(({ place }) => place.isAt(candidate.place.pose, moment))) kept.push(candidate);
    this.all = kept.slice(0, MAX_CANDIDATES);
  }
}
