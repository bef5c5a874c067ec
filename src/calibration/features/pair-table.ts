import { compose, invert, type Pose } from "../../core/geometry/pose.js";
import { rotationFromAxisAngle } from "../../core/geometry/rotation.js";
import { spreadIndices } from "../../core/geometry/statistics.js";
import { ZERO } from "../../core/geometry/vector.js";
import { FEATURE_COUNT, listPairs, patchFromCloud, TURN } from "./pair-features.js";
import type { Surface } from "./surface.js";

/** Bounds the table's time and memory. A larger map pairs each patch with fewer partners. */
const MAX_PAIRS_TRIED = 3e6;
const MIN_PARTNERS = 256;
const TURN_BINS = 32;
/** The commonest features are passed over once one patch's votes would number more than this. */
const MAX_VOTES = 30_000;

export interface Vote {
  readonly mapFromScan: Pose;
  readonly votes: number;
}

/** Every pair of a map's patches, by feature. Built once, it serves any number of scans. */
export class PairTable {
  private readonly starts = new Int32Array(FEATURE_COUNT + 2);
  /** `patch * TURN + bearing`, sorted by feature. */
  private readonly entries: Int32Array;
  private readonly tally: Int32Array;

  constructor(readonly surface: Surface) {
    const { count } = surface;
    const partners = spreadIndices(count, Math.max(MIN_PARTNERS, Math.floor(MAX_PAIRS_TRIED / count)));
    const pairs = new Int32Array(count * partners.length);
    const ends = new Int32Array(count + 1);
    for (let patch = 0; patch < count; patch++) {
      ends[patch + 1] = listPairs(surface, patchFromCloud(surface, patch, 1), partners, pairs, ends[patch]);
    }
    this.entries = sortByFeature(pairs, ends, this.starts);
    this.tally = new Int32Array(count * TURN_BINS);
  }

  /** Lets every pair of one scan patch vote for a map patch and a turn about its normal, and gives the winner. */
  vote(scan: Surface, patch: number, side: number, partners: Int32Array): Vote {
    const patchFromScan = patchFromCloud(scan, patch, side);
    const pairs = new Int32Array(partners.length);
    const winner = this.count(pairs.subarray(0, listPairs(scan, patchFromScan, partners, pairs, 0)));
    const turnRad = (2 * Math.PI * (winner % TURN_BINS)) / TURN_BINS;
    const turn = { rotation: rotationFromAxisAngle([0, 0, turnRad]), translation: ZERO };
    const mapFromPatch = invert(patchFromCloud(this.surface, Math.floor(winner / TURN_BINS), 1));
    return { mapFromScan: compose(mapFromPatch, compose(turn, patchFromScan)), votes: this.tally[winner] };
  }

  private count(pairs: Int32Array): number {
    const { starts, entries, tally } = this;
    const limit = (4 * MAX_VOTES) / pairs.length;
    tally.fill(0);
    let winner = 0;
    let most = 0;
    for (let i = 0; i < pairs.length; i++) {
      const feature = pairs[i] >> 8;
      const end = starts[feature + 1];
      if (end - starts[feature] > limit) continue;
      const offset = TURN / TURN_BINS / 2 - (pairs[i] & 255);
      for (let at = starts[feature]; at < end; at++) {
        const bin = ((entries[at] >> 8) << 5) | (((entries[at] + offset) & 255) >> 3);
        if (++tally[bin] <= most) continue;
        most = tally[bin];
        winner = bin;
      }
    }
    return winner;
  }
}

/** A counting sort, which leaves each feature's first entry in `starts`. */
function sortByFeature(pairs: Int32Array, ends: Int32Array, starts: Int32Array): Int32Array {
  const entries = new Int32Array(ends[ends.length - 1]);
  for (let i = 0; i < entries.length; i++) starts[(pairs[i] >> 8) + 2]++;
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  for (let patch = 0, i = 0; i < entries.length; i++) {
    while (i >= ends[patch + 1]) patch++;
    entries[starts[(pairs[i] >> 8) + 1]++] = (patch << 8) | (pairs[i] & 255);
  }
  return entries;
}
