// The places that are held until driving has decided between them.
import type { Pose } from "../geometry/pose.js";
import { consentOf, type Scene } from "../matching/agreement.js";
import { roundCovariance } from "../matching/uncertainty.js";
import type { Trial } from "./confirmation.js";
import { isSeen, type Moment, type Seen } from "./moment.js";
import { Place } from "./place.js";

export interface Candidate {
  readonly place: Place;
  /** From its proof on. */
  trial?: Trial;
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

  constructor(private readonly scene: Scene) {}

  /** Refits each, and drops those that the rays have contradicted. */
  advance(moment: Moment): void {
    for (const candidate of this.all) {
      const { place } = candidate;
      place.advance(moment);
      if (place.jolt?.kind === "moved") candidate.trial = undefined;
      if (!isSeen(moment)) continue;
      candidate.strikes = isStruck(place) ? candidate.strikes + 1 : Math.max(0, candidate.strikes - 1);
      candidate.score += (1 - SCORE_MEMORY) * (scoreOf(place) - candidate.score);
      if (candidate.trial && !candidate.trial.goesOn(moment, place)) candidate.trial = undefined;
    }
    this.all = this.all.filter(({ strikes }) => strikes < MAX_STRIKES);
    if (isSeen(moment)) this.tidy(moment);
  }

  /** With a `trial`, the place is the proved one, and no other is. */
  add(moment: Seen, mapFromBody: Pose, covariance: readonly number[], trial?: Trial): void {
    const place = new Place(this.scene, moment, { pose: mapFromBody, covariance });
    if (isStruck(place)) return;
    const proved = this.all.find((candidate) => candidate.trial);
    if (trial && proved?.place.isAt(place.pose, moment) && !proved.place.isAdrift) return proved.trial!.renew(trial);
    if (trial && proved) proved.trial = undefined;
    this.all.push({ place, trial, score: scoreOf(place), strikes: 0 });
    this.tidy(moment);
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
