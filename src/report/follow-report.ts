import { counted } from "../core/certificate/figures.js";
import type { Localizer } from "../core/engine/localizer.js";
import type { RobotScan } from "../robot/following/robot-scan.js";
import { type Configuration, configurationOf, type FollowOptions } from "../robot/following/options.js";
import type { FollowState, FollowStatus } from "../robot/following/status.js";
import { Stopwatch } from "../io/formats/bag/stopwatch.js";
import type { Points } from "../core/geometry/vector.js";
import { DEFAULT_SETTINGS } from "../core/settings/resolve.js";
import type { DriveData, PathStep } from "./drive-data.js";
import { EvenSelection } from "./even-selection.js";
import { isFromCamera, mapLayers, withMapForDisplay } from "./map-layers.js";
import { type KeptScan, keptScan, rounded, shownMoment } from "./shown-moment.js";

/** Changes of state are selected apart, so that a short state is not lost among the steady scans. */
const MAX_MOMENTS = { steady: 1000, changes: 200 };
const MAX_PATH_STEPS = { steady: 10_000, changes: 2000 };
/** For all moments together. */
const MAX_SHOWN_POINTS = 400_000;

interface Step extends PathStep {
  readonly index: number;
}

type Moment = Step & KeptScan;

function inOrder<Item extends Step>(...lists: readonly (readonly Item[])[]): Item[] {
  return [...new Map(lists.flat().map((item) => [item.index, item])).values()].sort((a, b) => a.index - b.index);
}

/** Gathers a drive, within a fixed size however long that is. */
export class FollowReport {
  private readonly moments = {
    steady: new EvenSelection<Moment>(MAX_MOMENTS.steady),
    changes: new EvenSelection<Moment>(MAX_MOMENTS.changes),
  };
  private readonly path = {
    steady: new EvenSelection<Step>(MAX_PATH_STEPS.steady),
    changes: new EvenSelection<Step>(MAX_PATH_STEPS.changes),
  };
  private readonly tally = new Map<FollowState, number>();
  private readonly stopwatch = new Stopwatch();
  private readonly configuration: Configuration;
  private last?: { step: Step; moment: () => Moment };

  /** `options` are the follower's, laid over the map's settings. */
  constructor(
    private readonly driveName: string,
    private readonly mapName: string,
    options: FollowOptions = {},
  ) {
    this.configuration = configurationOf(options, DEFAULT_SETTINGS);
  }

  /** `atS` must never fall. By default it counts from the first scan, and on through a jump back in time. */
  add(scan: RobotScan, status: FollowStatus, atS = this.stopwatch.advanceTo(scan.stampS)): void {
    const { state, mapFromBase } = status;
    const index = (this.last?.step.index ?? -1) + 1;
    const step = {
      index,
      atS: Number(atS.toFixed(3)),
      state,
      position: mapFromBase && rounded(mapFromBase.translation),
    };
    const moment = (): Moment => ({ ...step, ...keptScan(scan, status, this.configuration.settings) });
    for (const kind of state === this.last?.step.state ? (["steady"] as const) : (["steady", "changes"] as const)) {
      this.path[kind].offer(() => step);
      this.moments[kind].offer(moment);
    }
    this.tally.set(state, (this.tally.get(state) ?? 0) + 1);
    this.last = { step, moment };
  }

  /** Takes at least one scan. The localizer must still be open. */
  data(localizer: Localizer): DriveData {
    const { last, moments, path } = this;
    if (!last) throw new Error("A report of a drive needs at least one scan.");
    const shown = inOrder(moments.steady.kept, moments.changes.kept, [last.moment()]);
    const placed = shown.flatMap(({ points: sample, status: { mapFromBase: mapFromScan } }) =>
      mapFromScan && sample.length > 0 ? [{ sample, mapFromScan, alternatives: [] }] : [],
    );
    const maxPoints = Math.floor(MAX_SHOWN_POINTS / Math.max(1, placed.length));
    const seconds = (last.step.atS - shown[0].atS).toFixed(1);
    return {
      title: `${this.driveName} in ${this.mapName}`,
      subtitle: `${counted(last.step.index + 1, "scan")} in ${seconds} s. The map has ${counted(localizer.map.pointCount, "point")}.`,
      up: isFromCamera(localizer.mapPoints(256)) ? "-y" : "+z",
      map: mapLayers(localizer, placed),
      tally: [...this.tally],
      path: inOrder<Step>(path.steady.kept, path.changes.kept, shown).map(({ atS, state, position }) => ({
        atS,
        state,
        position,
      })),
      moments: shown.map((moment) => shownMoment(moment, localizer.map, this.configuration.band, maxPoints)),
    };
  }

  /** For a map that is not open in this process, and is in metres. */
  dataIn(map: Points): Promise<DriveData> {
    return withMapForDisplay(map, (localizer) => this.data(localizer));
  }
}
