// Decides which tile is searched next, for what, and for how long. Only the speed rests on it: the ledger has the proof.
import type { BoundsAt, Verdict } from "../certificate/result.js";
import type { Pose } from "../geometry/pose.js";
import type { Clock } from "../solvers/clock.js";
import type { Settings } from "../settings/settings.js";
import { distanceToBox, holds, overlapOf, WHOLE_PLANE, widened } from "./box.js";
import { type Home, type Known, Ledger } from "./ledger.js";
import type { Tiling } from "./tiling.js";
import type { Cleared, Clearing, Solved, Solving } from "./visit.js";

/** A hard tile must not keep the search from the right one, so visits are short at first. Each pass starts them afresh. */
const SLICE = { leastS: 1, firstPassShare: 0.1, growth: 4 };
/** Of the time that is left, for a tile that has the best pose so far. */
const PROMISING_SHARE = 1 / 3;
/** A pose this much cheaper than the reported one is worth a search of its own. */
const BETTER_SHARE = 0.9;

/** Holds one tile at a time. */
export interface Visitor {
  /** About how long `load` would take. */
  loadingS(tile: number): number;
  load(tile: number): Promise<void>;
  solve(errand: Solving): Promise<Solved>;
  clear(errand: Clearing): Promise<Cleared>;
}

export interface Trip {
  readonly tiling: Tiling;
  /** Those whose cores meet the domain, likeliest first. With a claim, the first holds it. */
  readonly tiles: readonly number[];
  readonly settings: Settings;
  readonly guesses: readonly Pose[];
  readonly hasClaim: boolean;
  readonly clock: Pick<Clock, "elapsedS" | "isCancelled">;
  readonly onProgress?: (bounds: BoundsAt) => void;
}

export interface Toured {
  readonly ledger: Ledger;
  readonly endedBy: "finish" | "deadline" | "cancellation";
  readonly history: readonly BoundsAt[];
  readonly secondsToPose: number;
  readonly secondsToVerdict: number;
}

class Tour {
  private ledger!: Ledger;
  private deadlineS = Infinity;
  private pass = 0;
  /** A visit that is shorter than its tile took to load would waste that. */
  private loadedInS = 0;
  /** Whether each tile's last ordinary search ran to its end. */
  private readonly solvedToEnd = new Map<number, boolean>();
  /** The goals for which another visit would show no more. */
  private readonly spent = new Map<number, { home: Home; needed: number; target: number }>();
  private readonly challenged = new Set<number>();
  private readonly tried = new Set<Known>();
  private readonly history: BoundsAt[] = [];
  private secondsToPose = 0;
  private settled: { verdict: Verdict; seconds: number } = { verdict: "undecided", seconds: 0 };

  constructor(
    private readonly trip: Trip,
    private readonly visitor: Visitor,
  ) {}

  async run(): Promise<Toured> {
    const { tiles, clock, settings } = this.trip;
    // A result needs a pose, and a pose needs a tile, so the first one's loading does not count.
    await this.load(tiles[0]);
    this.deadlineS = settings.timeoutS + this.loadedInS;
    this.ledger = new Ledger(tiles, await this.solve(tiles[0], [], settings.refine, Infinity));
    this.secondsToPose = this.ledger.home.result.seconds.toPose;
    this.record();
    await this.followUp();
    for (let rest = tiles.slice(1); this.openTiles().some((tile) => this.hasTimeFor(tile)); rest = this.openTiles()) {
      for (const tile of rest) if (this.isOpen(tile) && (await this.enter(tile))) await this.visit(tile);
      this.pass++;
    }
    const { ledger, history, secondsToPose, settled } = this;
    const isFinished = this.openTiles().length === 0;
    return {
      ledger,
      endedBy: isFinished ? "finish" : clock.isCancelled() ? "cancellation" : "deadline",
      history,
      secondsToPose,
      secondsToVerdict: settled.verdict === "undecided" ? clock.elapsedS() : settled.seconds,
    };
  }

  private async visit(tile: number): Promise<void> {
    const { ledger, solvedToEnd } = this;
    const isHome = (): boolean => tile === ledger.home.tile;
    // Only an ordinary search has every means of finding a pose, so a tile that was hard to clear gets one too.
    const isSuspect = !ledger.fits || (this.pass > 0 && !solvedToEnd.has(tile));
    if (!solvedToEnd.get(tile) && (isHome() || (isSuspect && !this.trip.hasClaim))) {
      await this.solveAgain(tile, isHome() ? [ledger.reported.mapFromScan] : [], isHome());
      if (!solvedToEnd.get(tile) && (isHome() || !ledger.fits)) return this.followUp();
    }
    // A rival lowers the goals. The tile is held against the new ones while it is in memory, unless the rival may win.
    let mayGoOn = true;
    while (mayGoOn && this.isOpen(tile) && !this.isOver())
      mayGoOn = !(await this.clear(tile)).wasCutShort && !this.challenger();
    await this.followUp();
  }

  /** Searches wherever a better pose than the reported one has shown itself. */
  private async followUp(): Promise<void> {
    const { ledger, trip } = this;
    while (!trip.hasClaim) {
      const challenger = this.challenger();
      const tile = challenger?.tile ?? this.tileBeyondEdge();
      if (tile === undefined || !(await this.enter(tile))) return;
      // The last fit may raise a pose's cost over the reported one's again, so a second try goes without.
      const isSecondTry = challenger !== undefined && this.challenged.has(tile);
      if (isSecondTry) this.tried.add(challenger);
      if (challenger) this.challenged.add(tile);
      await this.solveAgain(tile, [(challenger ?? ledger.reported).mapFromScan], !challenger, !isSecondTry);
    }
  }

  private challenger(): Known | undefined {
    const { ledger } = this;
    const [{ reported, needed }, target] = [ledger, this.target()];
    return ledger.known.find((known) => {
      if (this.trip.hasClaim || known.cost >= reported.cost || this.tried.has(known)) return false;
      const isWorthOneTry = known.cost < BETTER_SHARE * reported.cost && !this.challenged.has(known.tile);
      const isElsewhere = ledger.isOutside([reported], known.mapFromScan);
      return known.cost < target || (isElsewhere && (known.cost < needed || isWorthOneTry));
    });
  }

  /** A pose far out in its tile's margin may be held back by that limit, and the neighbour has room for it. */
  private tileBeyondEdge(): number | undefined {
    const { cores, marginM } = this.trip.tiling;
    const { home, reported, fits } = this.ledger;
    const [x, y] = reported.mapFromScan.translation;
    if (!fits || distanceToBox(cores[home.tile], x, y) < marginM / 2) return undefined;
    return this.trip.tiles.find((tile) => holds(cores[tile], x, y) && !this.solvedToEnd.has(tile));
  }

  /** With `isSequel`, the search starts from the reported pose, and takes over if it stays there. */
  private async solveAgain(tile: number, starts: Pose[], isSequel: boolean, mayRefine = true): Promise<void> {
    const { ledger } = this;
    const { reported } = ledger;
    const promisingBelow = starts.length > 0 ? Infinity : BETTER_SHARE * reported.cost;
    const solved = await this.solve(tile, starts, mayRefine && this.trip.settings.refine, promisingBelow);
    const { mapFromScan, certificate, seconds, fit } = solved.result;
    const hasMoved = ledger.isOutside([reported], mapFromScan);
    const isNewHome = certificate.upperBound < reported.cost || (isSequel && !hasMoved && (fit.fits || !ledger.fits));
    ledger.addSolved(solved, isNewHome);
    if (isNewHome && hasMoved) this.secondsToPose = seconds.toPose;
    this.record();
  }

  private async solve(tile: number, starts: Pose[], refine: boolean, promisingBelow: number): Promise<Home> {
    const sliceS = this.sliceFor(tile);
    const longSliceS = Math.max(sliceS, PROMISING_SHARE * this.leftS());
    const [region, guesses] = [this.regionOf(tile, this.trip.tiling.marginM), [...starts, ...this.guessesIn(tile)]];
    const solved = await this.visitor.solve({ region, guesses, sliceS, longSliceS, promisingBelow, refine });
    this.solvedToEnd.set(tile, !solved.wasCutShort);
    return { ...solved, tile };
  }

  private async clear(tile: number): Promise<Cleared> {
    const { home, reported: best, needed, fits } = this.ledger;
    const target = this.target();
    const sliceS = Math.max(this.sliceFor(tile), fits ? this.leftS() / this.openTiles().length : 0);
    const errand = { region: this.regionOf(tile, 0), guesses: this.guessesIn(tile), sliceS, best, needed, target };
    const cleared = await this.visitor.clear(errand);
    this.ledger.addCleared(tile, cleared);
    if (!cleared.wasCutShort) this.spent.set(tile, { home, needed, target });
    this.record();
    return cleared;
  }

  /** The lower bound to prove. As in one tile, a pose that is not unique gets none unless a tolerance was asked for. */
  private target(): number {
    const { fits, alternatives, home, known } = this.ledger;
    if (this.trip.settings.tolerance === "auto" && (!fits || alternatives.length > 0)) return 0;
    const { upperBound, tolerance } = home.result.certificate;
    const target = Math.max(0, (upperBound - tolerance) * (1 + 1e-9));
    return this.trip.hasClaim && known[0].cost <= target ? 0 : target;
  }

  private isOpen(tile: number): boolean {
    const { ledger } = this;
    const [spent, target] = [this.spent.get(tile), this.target()];
    if (spent?.home === ledger.home && spent.needed === ledger.needed && spent.target === target) return false;
    return ledger.verdictOver([tile]) === "undecided" || ledger.boundsOver([tile]).lowerBound < target;
  }

  private openTiles(): number[] {
    return this.trip.tiles.filter((tile) => this.isOpen(tile));
  }

  private sliceFor(tile: number): number {
    const { tiles, settings } = this.trip;
    const others = this.history.length === 0 ? tiles : this.openTiles();
    const sliceS =
      Math.max(SLICE.leastS, this.loadedInS, (SLICE.firstPassShare * settings.timeoutS) / tiles.length) *
      SLICE.growth ** this.pass;
    return Math.min(this.leftS(), others.some((other) => other !== tile) ? sliceS : Infinity);
  }

  private regionOf(tile: number, marginM: number): number[] {
    const { region = WHOLE_PLANE } = this.trip.settings;
    return [...overlapOf(widened(this.trip.tiling.cores[tile], marginM), region)!, ...region.slice(4)];
  }

  private guessesIn(tile: number): Pose[] {
    const { tiling, guesses } = this.trip;
    return guesses.filter(({ translation: [x, y] }) => distanceToBox(tiling.cores[tile], x, y) <= tiling.marginM);
  }

  /** Loading cannot be stopped, so a tile that would come too late is not begun. */
  private hasTimeFor(tile: number): boolean {
    return !this.isOver() && this.visitor.loadingS(tile) < this.leftS();
  }

  private async enter(tile: number): Promise<boolean> {
    if (!this.hasTimeFor(tile)) return false;
    await this.load(tile);
    return !this.isOver();
  }

  private async load(tile: number): Promise<void> {
    const fromS = this.trip.clock.elapsedS();
    await this.visitor.load(tile);
    this.loadedInS = this.trip.clock.elapsedS() - fromS;
  }

  private leftS(): number {
    return Math.max(0, this.deadlineS - this.trip.clock.elapsedS());
  }

  private isOver(): boolean {
    return this.leftS() === 0 || this.trip.clock.isCancelled();
  }

  private record(): void {
    const { ledger, trip } = this;
    ledger.check();
    const [verdict, seconds] = [ledger.verdictOver(trip.tiles), trip.clock.elapsedS()];
    if (verdict !== this.settled.verdict) this.settled = { verdict, seconds };
    const bounds = { seconds, upperBound: ledger.reported.cost, lowerBound: ledger.boundsOver(trip.tiles).lowerBound };
    this.history.push(bounds);
    trip.onProgress?.(bounds);
  }
}

export function tourTiles(trip: Trip, visitor: Visitor): Promise<Toured> {
  return new Tour(trip, visitor).run();
}
