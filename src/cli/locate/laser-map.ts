// The map for a 2D laser, where the one given is 3D.
import { floorToSlice, sliceAbove } from "../../core/engine/laser-slice.js";
import type { Localizer } from "../../core/engine/localizer.js";
import { InputError } from "../../core/errors/input-error.js";
import type { HeightBand } from "../../core/settings/height-band.js";
import { loadMap } from "../../io/stored/load-map.js";
import { describeSelection } from "../../core/map/selection.js";
import { resolveSettings } from "../../core/settings/resolve.js";
import type { Invocation } from "../command.js";
import { hasHeightFlags, heightBandOf } from "./flat-view.js";

/** Where the laser's height is not given, so many bands are tried, each above the last. */
const BANDS = 4;
/** A higher band must do better than the best so far by this share of the cutoff squared. */
const PLAINLY_BETTER = 0.02;

export interface Laser {
  /** Whether poses are wanted for a base on the floor. */
  readonly isOnBase: boolean;
  /** What a scan costs in a slice, as a share of the cutoff squared. */
  readonly costIn?: (slice: Localizer) => Promise<number>;
}

/** From the map's file, so that the certificate's rule gives the same points to anyone. Its warnings have been printed. */
export function loadSlice(mapSliceM: readonly number[], { operands, settings }: Invocation): Promise<Localizer> {
  const level = { search: "auto", region: settings.region?.slice(0, 4) } as const;
  return loadMap(operands[0], { ...settings, ...level, mapSliceM, onWarning: () => {} });
}

/** Nothing when the settings ask for a search in 3D, or the map has no one floor. The caller closes it. */
export async function sliceForLaser(
  whole: Localizer,
  { isOnBase, costIn }: Laser,
  invocation: Invocation,
): Promise<Localizer | undefined> {
  const { terminal, operands } = invocation;
  const settings = resolveSettings(invocation.settings);
  if (whole.map.isFlat || settings.search === "full" || settings.solver === "paper") return undefined;
  if (settings.search === "planar" && settings.region?.length === 6) return undefined;
  const floor = floorToSlice(whole, settings);
  if ("why" in floor) {
    terminal.warn(`${operands[0]}: A 2D laser needs a slice of a 3D map, and ${floor.why}.`);
    return undefined;
  }
  const lowest = heightBandOf(invocation);
  const bandAt = (step: number): HeightBand => {
    const riseM = step * (lowest.maxHeightM - lowest.minHeightM);
    return { minHeightM: lowest.minHeightM + riseM, maxHeightM: lowest.maxHeightM + riseM };
  };
  let best: { slice: Localizer; cost: number } | undefined;
  for (let step = 0; step < (costIn && !hasHeightFlags(invocation) ? BANDS : 1); step++) {
    if (best && best.cost < PLAINLY_BETTER) break;
    const slice = await loadSlice(sliceAbove(floor.floorM, bandAt(step), isOnBase), invocation).catch(noSlice);
    if (!slice) continue;
    const tried = { slice, cost: (await costIn?.(slice).catch(noSlice)) ?? Infinity };
    const [kept, dropped] = !best || tried.cost < best.cost - PLAINLY_BETTER ? [tried, best] : [best, tried];
    await dropped?.slice.close();
    best = kept;
  }
  const use = best
    ? `For a 2D laser, ${describeSelection(best.slice.map.selection!)} The pose's height is not measured.`
    : "It has no points at the height of a 2D laser. Give --min-height-m and --max-height-m.";
  terminal.warn(`${operands[0]}: ${use}`);
  return best?.slice;
}

/** A band may be empty, and a scan unusable, which its own search will say. */
function noSlice(error: unknown): undefined {
  if (error instanceof InputError) return undefined;
  throw error;
}
