// The constants by which a search divides its effort. Each can change only its speed.
// Effort is counted in the kernel's units of work, so that one thread repeats itself.
import type { PreparedMap } from "../../map/prepared-map.js";
import type { Settings } from "../../settings/settings.js";

/** About what one thread does in a second. */
const WORK_PER_SECOND = 5e7;
/** A shorter round spends more on waking the threads than on work, and a longer one leaves a better pose waiting. */
export const MIN_ROUND_WORK = 40_000;
const MAX_ROUND_WORK = 1_000_000;
/** A proof that takes less than this is cheaper to repeat than to prepare for. */
export const QUICK_PROOF_WORK = 0.005 * WORK_PER_SECOND;
/** A walk that has taken this long is worth setting up for, and not worth starting again. */
export const LONG_WALK_WORK = 0.1 * WORK_PER_SECOND;
/** For trying out a likely mistake. */
export const GLANCE_WORK = 0.1 * WORK_PER_SECOND;
/** Nearly every proof of the rivals is over by then, so only the slow ones pay for the gap beside them. */
const LONG_PROOF_WORK = 0.5 * WORK_PER_SECOND;
/** Enough to list the look-alikes of a few rooms, however short the deadline. */
export const MIN_LISTING_WORK = 0.4 * WORK_PER_SECOND;
/** At this share of outliers, looking for a better pose gets as much work as proving the best. */
const EVEN_ODDS_OUTLIERS = 0.12;
/** Neither the scout nor the proof is ever starved, since either may be the one to meet the right place. */
const SCOUT_SHARE = { least: 0.03, most: 8 };
/** A claimed pose misses with many points because the overlap is partial, not because a better one is likely. */
export const SCOUT_SHARE_WITH_CLAIM = 0.05;
/** A pose with this share of inliers is seldom outdone, so it is worth polishing at once. */
export const CONVINCING_FIT = 0.95;
/** A round's best few cells hold the answer if any does, and each run of ICP costs about as much as a short round. */
export const GUESSES_PER_ROUND = 3;
/** The last fit seldom raises the sample's cost by more than this share, so a proof made before it with this much to spare still stands. */
export const LAST_FIT_HEADROOM = 0.1;
/** A walk would otherwise stop again and again for poses that tie with the best but for rounding. */
export const WORTH_REPORTING_SHARE = 1 - 1e-3;
/** Among look-alikes, a pose that is less than this much cheaper changes nothing for the user. */
export const BETTER_SHARE = 0.95;
/** Once the verdict stands, rivals are likelier than a better pose. */
export const LISTING_PER_SCOUTING = 4;
export const SHARE_OF_PATIENCE = {
  /** Before anything fits, a proof has only a high bar to work against, and is wasted. */
  headStart: 0.1,
  /** The scout has by then found what it readily can. */
  guessing: 0.25,
  /** A gap that has not closed by then may meet the deadline, so its walk goes on in stages that raise the bound sooner. */
  hopefulGap: 1 / 3,
};

/** How much to scout before accepting a pose that is not proved unique. */
export function patienceOf({ timeoutS }: Settings): number {
  return 0.4 * Math.min(timeoutS, 600) * WORK_PER_SECOND;
}

/** Rounds start short, while a better pose may come at any moment, and grow as the search goes on. */
export function roundBudget(spent: number): number {
  return Math.min(MAX_ROUND_WORK, MIN_ROUND_WORK + spent / 4);
}

/** Under coarser tables the exact stage ranges so widely that a lattice's lists are seldom met again. */
export function areLatticesDue({ levels, spacingM }: PreparedMap, spent: number): boolean {
  return spent > LONG_WALK_WORK && levels.some(({ sideM, isPlan }) => !isPlan && sideM <= spacingM);
}

/** Scouting for each unit of proof: the worse the best pose fits, the likelier a better one. */
export function scoutShare(inlierFraction: number): number {
  return Math.min(SCOUT_SHARE.most, SCOUT_SHARE.least + ((1 - inlierFraction) / EVEN_ODDS_OUTLIERS) ** 2);
}

/** Once the rivals have taken long, the lower bound gets a share, so that a deadline does not leave it at zero. */
export function gapAllowance(rivalWork: number): number {
  return 0.08 * (rivalWork - LONG_PROOF_WORK);
}

/** Along a valley, closing the gap means bounding every centimetre of it. */
export function spareGapAllowance(isValley: boolean): number {
  return isValley ? 0 : LONG_WALK_WORK;
}

/** A valley has no end of rivals, so a few will do. */
export function listingAllowance(patience: number, isValley: boolean): number {
  return isValley ? QUICK_PROOF_WORK : Math.max(MIN_LISTING_WORK, patience / 2);
}
