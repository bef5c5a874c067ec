export interface FollowRules {
  /** The least share of a scan's rays that must agree with a pose. */
  readonly minTrackingFraction: number;
  /** How long a pose may fail to fit before a search, or before another localizer is reset. */
  readonly lostAfterS: number;
}

export interface RecoveryRules extends FollowRules {
  /** The wait after the first seed. It doubles with each that the localizer does not take. */
  readonly seedPeriodS: number;
  /** How long the robot must have stood before a seed. */
  readonly seedStandingS: number;
}

export const RECOVERY_RULES: RecoveryRules = {
  minTrackingFraction: 0.8,
  lostAfterS: 2,
  seedPeriodS: 1,
  seedStandingS: 0,
};

/** One scan counts for no longer than this, so that a gap in the stream is no evidence. */
export const MAX_SCAN_S = 1;
