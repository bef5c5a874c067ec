import type { Localizer } from "../../core/engine/localizer.js";
import { resolveSettings } from "../../core/settings/resolve.js";
import type { Invocation } from "../command.js";
import { asSeenIn, isLevelLaser } from "./flat-view.js";
import { sliceForLaser } from "./laser-map.js";
import type { Scan } from "./scan.js";

const TRIAL_S = 3;

/** The map that was given, and its slice once a 2D laser has needed one. */
export class Maps {
  /** The one that the last scan was searched in. */
  last: Localizer;
  private slice?: Promise<Localizer | undefined>;

  constructor(
    readonly whole: Localizer,
    private readonly invocation: Invocation,
  ) {
    this.last = whole;
  }

  async for(scan: Scan): Promise<Localizer> {
    const { whole, invocation } = this;
    if (whole.map.isFlat || !isLevelLaser(scan, invocation)) return (this.last = whole);
    const costIn = async (slice: Localizer): Promise<number> => {
      const { points, settings } = asSeenIn(slice.map, scan, invocation);
      const timeoutS = Math.min(TRIAL_S, resolveSettings(invocation.settings).timeoutS);
      const { certificate } = await slice.locate(points, { ...settings, timeoutS, tolerance: "100%", explains: false });
      return certificate.upperBound / certificate.cutoffM ** 2;
    };
    this.slice ??= sliceForLaser(whole, { isOnBase: scan.recording?.scanFromBase !== undefined, costIn }, invocation);
    return (this.last = (await this.slice) ?? whole);
  }

  async close(): Promise<void> {
    await Promise.all([this.whole.close(), this.slice?.then((slice) => slice?.close())]);
  }
}
