// All that the visits to tiles have shown. Each entry stays true, so the bounds that it gives are true at any moment.
import type { Alternative, Verdict } from "../certificate/result.js";
import { barOf, checkBound, hopelessFrom, outdoneBelow, verdictOf } from "../certificate/verdict.js";
import { type Pose, transformPoint } from "../geometry/pose.js";
import { isSamePlace } from "../problem/problem.js";
import { MAX_ALTERNATIVES } from "../solvers/findings.js";
import type { Cleared, Solved, Visited } from "./visit.js";

export interface Known extends Alternative {
  readonly tile: number;
}

/** The search whose pose is reported. */
export interface Home extends Solved {
  readonly tile: number;
}

export interface Bounds {
  readonly lowerBound: number;
  readonly rivalLowerBound: number;
  readonly unlistedLowerBound: number;
}

export class Ledger {
  home: Home;
  /** Cheapest first. */
  readonly known: Known[] = [];
  /** Of every pose in a tile's core. */
  private readonly floors = new Map<number, number>();
  /** Of those outside the reported pose's radii, so these go when it changes. */
  private readonly rivalFloors = new Map<number, number>();
  private listed: Alternative[] | undefined;

  /** `tiles` are all those whose cores meet the domain. */
  constructor(
    readonly tiles: readonly number[],
    first: Home,
  ) {
    this.home = first;
    this.addSolved(first, true);
  }

  get reported(): Alternative {
    const { mapFromScan, certificate } = this.home.result;
    return { mapFromScan, cost: certificate.upperBound };
  }

  get fits(): boolean {
    return this.home.result.fit.fits;
  }

  /** The home's own all stay, since its bound on unlisted poses leaves their radii out. */
  get alternatives(): readonly Alternative[] {
    if (this.listed) return this.listed;
    const { reported, home } = this;
    const places = [reported, ...home.result.alternatives];
    for (const { mapFromScan, cost, rayTrace } of this.known) {
      if (cost >= barOf(home.standard, reported.cost) || places.length > MAX_ALTERNATIVES) break;
      if (this.isOutside(places, mapFromScan)) places.push({ mapFromScan, cost, ...(rayTrace && { rayTrace }) });
    }
    return (this.listed = places.slice(1).sort((a, b) => a.cost - b.cost));
  }

  /** What every pose outside the radii must be shown to cost, for the verdict that the poses point to. */
  get needed(): number {
    const rule = !this.fits ? hopelessFrom : this.alternatives.length === 0 ? barOf : outdoneBelow;
    return rule(this.home.standard, this.reported.cost);
  }

  isOutside(places: readonly Alternative[], mapFromScan: Pose): boolean {
    const { certificate } = this.home.result;
    const atPivot = (pose: Pose): Pose => ({ ...pose, translation: transformPoint(pose, certificate.pivot) });
    return !places.some((place) => isSamePlace(certificate, atPivot(place.mapFromScan), atPivot(mapFromScan)));
  }

  addSolved(solved: Home, isNewHome: boolean): void {
    const { tile, result } = solved;
    const { mapFromScan, rayTrace, certificate, alternatives } = result;
    const poses = [{ mapFromScan, cost: certificate.upperBound, rayTrace }, ...alternatives];
    this.add(tile, solved, certificate.lowerBound, poses);
    if (!isNewHome) return;
    this.home = solved;
    this.rivalFloors.clear();
    this.rivalFloors.set(tile, certificate.rivalLowerBound);
  }

  /** The tile must have been held against the pose that is reported now. */
  addCleared(tile: number, cleared: Cleared): void {
    this.add(tile, cleared, cleared.lowerBound, cleared.found);
    this.rivalFloors.set(tile, Math.max(this.rivalFloors.get(tile) ?? 0, cleared.rivalLowerBound));
  }

  /** Over the cores of some tiles. One that was never visited has bounds of 0. */
  boundsOver(tiles: readonly number[]): Bounds {
    const floorOf = (tile: number): number => this.floors.get(tile) ?? 0;
    const rivalFloorOf = (tile: number): number => Math.max(floorOf(tile), this.rivalFloors.get(tile) ?? 0);
    const unlistedFloorOf = (tile: number): number =>
      Math.max(rivalFloorOf(tile), tile === this.home.tile ? this.home.result.certificate.unlistedLowerBound : 0);
    const least = (of: (tile: number) => number): number =>
      tiles.reduce((low, tile) => Math.min(low, of(tile)), Infinity);
    return {
      lowerBound: least(floorOf),
      rivalLowerBound: least(rivalFloorOf),
      unlistedLowerBound: least(unlistedFloorOf),
    };
  }

  /** A verdict holds over some tiles exactly when it holds over each. */
  verdictOver(tiles: readonly number[]): Verdict {
    const evidence = { fits: this.fits, cost: this.reported.cost, hasRival: this.alternatives.length > 0 };
    const verdict = verdictOf(this.home.standard, { ...this.boundsOver(tiles), ...evidence });
    // A tile without a rival does not undo one in another tile.
    return verdict === "unique" && evidence.hasRival ? "ambiguous" : verdict;
  }

  /** Throws when a bound is above a cost that it speaks of. */
  check(): void {
    const bounds = this.boundsOver(this.tiles);
    const cheapestOutside = (places: readonly Alternative[]): number =>
      this.known.find(({ mapFromScan }) => this.isOutside(places, mapFromScan))?.cost ?? Infinity;
    checkBound("lower_bound", bounds.lowerBound, cheapestOutside([]));
    checkBound("rival_lower_bound", bounds.rivalLowerBound, cheapestOutside([this.reported]));
    checkBound(
      "unlisted_lower_bound",
      bounds.unlistedLowerBound,
      cheapestOutside([this.reported, ...this.alternatives]),
    );
  }

  private add(tile: number, { costDigest }: Visited, floor: number, poses: readonly Alternative[]): void {
    if (costDigest !== this.home.costDigest)
      throw new Error("two tiles define the cost differently. Please report this");
    this.floors.set(tile, Math.max(this.floors.get(tile) ?? 0, floor));
    this.known.push(...poses.map((pose) => ({ ...pose, tile })));
    this.known.sort((a, b) => a.cost - b.cost);
    this.listed = undefined;
  }
}
