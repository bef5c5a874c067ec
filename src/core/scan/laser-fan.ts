// What a planar laser saw to be empty: the fan between its beams, as far as each reached.
import { quantile } from "../geometry/statistics.js";
import { cross, normalized, type Vec3 } from "../geometry/vector.js";
import { Shadows, type Sight } from "./sight.js";

const SECTORS = 720;
const SECTOR_RAD = (2 * Math.PI) / SECTORS;
/** A wider gap than this many usual steps is not between two beams, unless their returns are as near as the second. */
const GAP = { steps: 2.6, spanM: 0.2 };
/** A lone return is a speck when those on both sides reach this many times as far. */
const SPECK_RANGE_RATIO = 1.15;
/** A cloud that was flattened shows some things behind others. A map, or scans that were joined, show mostly that. */
const MAX_HIDDEN_SHARE = 0.4;
const HIDDEN_RANGE_RATIO = 1.4;
const MIN_BEAMS = 16;
/** Returns belong to one thing unless they are this far apart, and a thing of a person's size is no wider than the last. */
const THING = { apartM: 0.15, apartSteps: 3, widthM: 0.6 };

/** The nearest return of a sector. */
interface Beam {
  readonly sector: number;
  readonly angleRad: number;
  readonly rangeM: number;
}

export class LaserFan implements Sight {
  readonly isView: boolean;
  private readonly axes: readonly [Vec3, Vec3];
  /** In order of their angles. */
  private readonly shadows: Shadows;
  /** For each sector, how many shadows the beams of the sectors before it cast. */
  private readonly shadowsBefore = new Uint16Array(SECTORS + 1);
  /** For each sector, the range up to which a return is a speck. */
  private readonly speckM = new Float64Array(SECTORS);
  /** For each sector, the range up to which a return is of a small thing in front. */
  private readonly frontM = new Float64Array(SECTORS);

  /** The points lie in the plane through the origin with this unit normal. */
  constructor(points: Float64Array, normal: Vec3) {
    const first = normalized(cross(Math.abs(normal[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0], normal));
    this.axes = [first, cross(normal, first)];
    const total = points.length / 3;
    const nearest = new Array<Beam | undefined>(SECTORS).fill(undefined);
    const sectors = new Uint16Array(total);
    const rangesM = new Float64Array(total);
    for (let i = 0; i < total; i++) {
      const x = points[3 * i];
      const y = points[3 * i + 1];
      const z = points[3 * i + 2];
      const angleRad = this.angleOf(x, y, z);
      const sector = (sectors[i] = sectorOf(angleRad));
      const rangeM = (rangesM[i] = Math.sqrt(x * x + y * y + z * z));
      if (rangeM < (nearest[sector]?.rangeM ?? Infinity)) nearest[sector] = { sector, angleRad, rangeM };
    }
    const beams = nearest.filter((beam) => beam !== undefined);
    let hidden = 0;
    for (let i = 0; i < total; i++) if (rangesM[i] > HIDDEN_RANGE_RATIO * nearest[sectors[i]]!.rangeM) hidden++;
    const stepsRad = beams.map(
      ({ angleRad }, i) => (beams[i + 1]?.angleRad ?? beams[0].angleRad + 2 * Math.PI) - angleRad,
    );
    const usualRad = quantile(Float64Array.from(stepsRad), 0.5);
    this.shadows = new Shadows(3 * beams.length, 0);
    const isJoined = this.castShadows(beams, stepsRad, usualRad);
    this.markSmallThings(beams, usualRad);
    const joinedCount = isJoined.filter(Boolean).length;
    this.isView = joinedCount >= MIN_BEAMS && hidden <= MAX_HIDDEN_SHARE * total && !isJagged(beams);
    beams.forEach(({ sector, rangeM }, i) => {
      const [left, right] = [(i + beams.length - 1) % beams.length, (i + 1) % beams.length];
      const besideM = Math.min(beams[left].rangeM, beams[right].rangeM);
      if (isJoined[left] && isJoined[i] && besideM > SPECK_RANGE_RATIO * rangeM)
        this.speckM[sector] = besideM / SPECK_RANGE_RATIO;
    });
  }

  isSpeck(x: number, y: number, z: number): boolean {
    return this.isView && x * x + y * y + z * z < this.speckM[sectorOf(this.angleOf(x, y, z))] ** 2;
  }

  standsInFront(x: number, y: number, z: number): boolean {
    return x * x + y * y + z * z < this.frontM[sectorOf(this.angleOf(x, y, z))] ** 2;
  }

  clearanceM(x: number, y: number, z: number, mostM: number): number {
    const { shadows, shadowsBefore } = this;
    // Only the shadows within this many sectors come so near. The beam before them may have cast the edge of a gap among them.
    const span = Math.asin(mostM / Math.sqrt(x * x + y * y + z * z)) / SECTOR_RAD + 1;
    const sector = sectorOf(this.angleOf(x, y, z));
    if (!(sector - span >= 0 && sector + span < SECTORS - 1)) return shadows.clearanceM(x, y, z, mostM);
    const [first, last] = [shadowsBefore[Math.floor(sector - span)], shadowsBefore[Math.ceil(sector + span) + 1]];
    if (first < 2) return shadows.clearanceM(x, y, z, mostM);
    return shadows.clearanceM(x, y, z, mostM, first - 2, last);
  }

  private angleOf(x: number, y: number, z: number): number {
    const [a, b] = this.axes;
    return Math.atan2(x * b[0] + y * b[1] + z * b[2], x * a[0] + y * a[1] + z * a[2]);
  }

  /** Runs of three or more returns, no wider than a person, with something farther beside them. */
  private markSmallThings(beams: readonly Beam[], usualRad: number): void {
    const at = (i: number): Beam => beams[i % beams.length];
    const ends = beams.flatMap((beam, i) =>
      spanM(beam, at(i + 1)) > Math.max(THING.apartM, THING.apartSteps * usualRad * beam.rangeM) ? [i] : [],
    );
    ends.forEach((before, run) => {
      const last = ends[run + 1] ?? ends[0] + beams.length;
      const isInFront = at(before).rangeM > at(before + 1).rangeM || at(last + 1).rangeM > at(last).rangeM;
      if (!isInFront || last - before < 3 || spanM(at(before + 1), at(last)) > THING.widthM) return;
      for (let i = before + 1; i <= last; i++) this.frontM[at(i).sector] = at(i).rangeM + THING.apartM;
    });
  }

  /** A speck casts one too, since the leg of a chair looks the same. Says of each beam whether the next follows without a gap. */
  private castShadows(beams: readonly Beam[], stepsRad: readonly number[], usualRad: number): boolean[] {
    const [a, b] = this.axes;
    const cast = (angleRad: number, rangeM: number): void => {
      const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
      this.shadows.add(cos * a[0] + sin * b[0], cos * a[1] + sin * b[1], cos * a[2] + sin * b[2], rangeM);
    };
    let sectorsDone = 0;
    const countUpTo = (sector: number): void => {
      while (sectorsDone <= sector) this.shadowsBefore[sectorsDone++] = this.shadows.count;
    };
    const isJoined = beams.map(({ sector, angleRad, rangeM }, i) => {
      countUpTo(sector);
      cast(angleRad, rangeM);
      const arcM = stepsRad[i] * Math.max(rangeM, beams[(i + 1) % beams.length].rangeM);
      if (stepsRad[i] <= GAP.steps * usualRad || arcM <= GAP.spanM) return true;
      cast(angleRad + usualRad / 2, 0);
      cast(angleRad + stepsRad[i] - usualRad / 2, 0);
      return false;
    });
    countUpTo(SECTORS);
    return isJoined;
  }
}

function spanM(a: Beam, b: Beam): number {
  return Math.sqrt(
    Math.max(0, a.rangeM ** 2 + b.rangeM ** 2 - 2 * a.rangeM * b.rangeM * Math.cos(a.angleRad - b.angleRad)),
  );
}

function sectorOf(angleRad: number): number {
  return Math.min(SECTORS - 1, Math.floor((angleRad + Math.PI) / SECTOR_RAD));
}

/** Layers that are too sparse to share sectors take turns instead, so that most ranges jump. */
function isJagged(beams: readonly Beam[]): boolean {
  const jumps = beams.filter(
    ({ rangeM }, i) => i > 0 && Math.abs(Math.log(rangeM / beams[i - 1].rangeM)) > Math.log(SPECK_RANGE_RATIO),
  );
  return jumps.length > 0.5 * beams.length;
}
