import type { Localizer, OpenOptions } from "../../core/engine/localizer.js";
import { InputError, messageOf } from "../../core/errors/input-error.js";
import type { Context } from "./context.js";
import { isRedrawing } from "./redrawing.js";

type Open = (options: OpenOptions) => Promise<Localizer>;

/** Whether a new map is the first, the last one redrawn, or another. */
type Swap = "first" | "redrawn" | "other";

export interface HeldMap {
  readonly localizer: Localizer;
  /** Aborted when another map has taken its place. Its searches are then cancelled. */
  readonly retired: AbortSignal;
}

/** The map in use. Loads run one after another, beside the searches, and a failed one changes nothing. */
export class MapHolder {
  current: HeldMap | undefined;
  private readonly swapListeners: ((swap: Swap) => void)[] = [];
  private retire?: () => void;
  private loads: Promise<unknown> = Promise.resolve();
  private lack = "There is no map. Name its file in the parameter map, or publish it on the topic map or map_points.";
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly context: Context) {}

  /** Waits for as long as it takes. */
  async eventually(): Promise<HeldMap> {
    while (!this.current) await new Promise<void>((resolve) => this.waiting.push(resolve));
    return this.current;
  }

  /** Waits only for a load that is under way. */
  async orRefuse(): Promise<HeldMap> {
    if (!this.current) await this.loads;
    if (this.current) return this.current;
    throw new InputError(this.lack);
  }

  /** Calls `listener` whenever a new map has come into use. */
  onSwap(listener: (swap: Swap) => void): void {
    this.swapListeners.push(listener);
  }

  /** `source` is for the log. A map that a user names is never taken for the last one redrawn. */
  load(source: string, open: Open, mayBeRedrawn = false): Promise<void> {
    const loaded = this.loads.then(() => this.swap(source, open, mayBeRedrawn));
    this.loads = loaded.catch(() => {});
    return loaded;
  }

  /** Frees the map, after any load that is under way. */
  async release(): Promise<void> {
    await this.loads;
    this.retire?.();
    [this.current, this.retire] = [undefined, undefined];
    this.context.diagnostics.set("map", "ok", "None is held until the node is configured.");
  }

  private async swap(source: string, open: Open, mayBeRedrawn: boolean): Promise<void> {
    const { node, clock, parameters, diagnostics, outputs } = this.context;
    node.log.say("info", `Loading the map ${source}`);
    if (!this.current) diagnostics.set("map", "warn", `Loading ${source}`);
    // These are given with each search instead, so that they can be changed later.
    const unlimited = { ...parameters.settings, up: undefined, region: undefined, yawDeg: undefined, scanScale: 1 };
    const localizer = await open(unlimited).catch((error: unknown) => {
      const next = this.current ? "The old one stays in use" : "Give another to ~/load_map or the parameter map";
      const message = `The map did not load: ${messageOf(error).replace(/\.$/, "")}. ${next}.`;
      this.lack = message;
      diagnostics.set("map", this.current ? "warn" : "error", message);
      node.log.say("error", message);
      throw new InputError(message, { cause: error });
    });
    const old = this.current?.localizer;
    const swap = !old ? "first" : mayBeRedrawn && isRedrawing(localizer, old) ? "redrawn" : "other";
    const retirement = new AbortController();
    this.retire?.();
    this.retire = () => {
      retirement.abort();
      localizer.close().catch((error: unknown) => node.log.failure("The old map did not close", error));
    };
    this.current = { localizer, retired: retirement.signal };
    this.swapListeners.forEach((listener) => listener(swap));
    this.waiting.splice(0).forEach((resolve) => resolve());
    const { pointCount, hash, memoryMb } = localizer.map;
    outputs.showMap({ stamp: clock.now(), frame_id: parameters.values.globalFrameId }, localizer);
    diagnostics.set("map", "ok", "Ready.", { source, points: pointCount, hash, memory_mb: Math.round(memoryMb) });
    node.log.say("info", `The map is ready: ${pointCount} points.`);
  }
}
