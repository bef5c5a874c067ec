import { createHash } from "node:crypto";
import { inMetres } from "../../core/engine/inputs.js";
import { noticesOf } from "../../core/engine/map-notices.js";
import { openMap } from "../../core/engine/open-map.js";
import { InputError } from "../../core/errors/input-error.js";
import { loadMap } from "../../io/stored/load-map.js";
import { decodePointCloud2 } from "../../io/formats/messages/point-cloud2.js";
import { frameName } from "../../robot/frames/transform-buffer.js";
import type { Points } from "../../core/geometry/vector.js";
import { type Grid, pointsFromGrid, statesOf, turnedOriginWarning } from "../../core/map/grid.js";
import { MatchedSubscription } from "../graph/matched-subscription.js";
import { LATCHED } from "../graph/qos.js";
import { decodeOccupancyGrid } from "../messages/occupancy-grid.js";
import type { Header } from "../messages/types.js";
import type { Context } from "./context.js";
import { keepNewest } from "./keep-newest.js";
import type { MapHolder } from "./map-holder.js";
import { liesOn } from "./redrawing.js";

/** A map server often starts a little after us. */
const PATIENCE_MS = 5000;

/** After a changed map, one that is much the same waits this long: at least, and in multiples of the last load. */
const REDRAW_REST = { leastMs: 30_000, loads: 20 };

interface PublishedMap {
  readonly topic: string;
  readonly header: Header;
  readonly decode: () => Points | Grid;
}

/** Where maps come from: the parameter `map`, the service `~/load_map`, or with no file named, the topics. */
export class MapSources {
  isOpen = false;
  private readonly topics;
  /** The newest map that was published, while it must wait. */
  private deferred?: PublishedMap;
  private redrawFromMs = 0;
  private fileLoads = 0;
  /** Unset while a file is named. */
  private listening?: { sinceMs: number; digest?: string; hasHeard: boolean; hasCloud: boolean };

  constructor(
    private readonly context: Context,
    private readonly maps: MapHolder,
  ) {
    const { node, parameters } = context;
    // The holder has reported a failure by then.
    const offer = keepNewest<PublishedMap>((map) => this.take(map), ignore);
    const grid = new MatchedSubscription(
      node,
      "nav_msgs/msg/OccupancyGrid",
      "map",
      (message) => {
        if (this.listening?.hasCloud) return;
        offer({ topic: grid.name, header: message.header, decode: () => decodeOccupancyGrid(message) });
      },
      LATCHED,
    );
    const cloud = new MatchedSubscription(
      node,
      "sensor_msgs/msg/PointCloud2",
      "map_points",
      (message) => {
        if (this.listening) this.listening.hasCloud = true;
        offer({ topic: cloud.name, header: message.header, decode: () => decodePointCloud2(message) });
      },
      LATCHED,
    );
    this.topics = [grid, cloud];
    node.every(1000, () => {
      this.missMap();
      if (this.deferred && performance.now() >= this.redrawFromMs) offer(this.deferred);
    });

    const outcome = (success: boolean, message: string): { success: boolean; message: string; map_hash: string } => ({
      success,
      message,
      map_hash: maps.current?.localizer.map.hash ?? "",
    });
    node.serve(
      "goicp_localizer/srv/LoadMap",
      "~/load_map",
      async ({ map }) => {
        if (map === "") throw new InputError("The request names no map. Give the path of a file or folder.");
        if (!this.isOpen)
          throw new InputError("The node is managed, and not configured. Set the parameter map, and configure it.");
        await this.use(map);
        parameters.set([["map", map]]);
        return outcome(true, `The map is ready: ${maps.current?.localizer.map.pointCount} points.`);
      },
      (reason) => outcome(false, reason),
    );
  }

  /** Rejects when the map's file does not load. An unmanaged node then still takes another. */
  async open(): Promise<void> {
    const { map, managed } = this.context.parameters.values;
    this.isOpen = !managed;
    await this.use(map);
    this.isOpen = true;
  }

  async close(): Promise<void> {
    this.isOpen = false;
    this.stopListening();
    await this.maps.release();
  }

  /** Rejects when the file does not load, and all stays as it was. An empty path turns to the topics. */
  async use(path: string): Promise<void> {
    if (path === "") {
      this.listening ??= { sinceMs: performance.now(), hasHeard: false, hasCloud: false };
      if (!this.maps.current) this.context.diagnostics.set("map", "warn", "Waiting for a map on its topics.");
      return this.topics.forEach((topic) => topic.start());
    }
    const onWarning = (sentence: string): void => this.context.node.log.say("warn", sentence);
    this.fileLoads++;
    await this.maps.load(path, (options) => loadMap(path, { ...options, onWarning })).finally(() => this.fileLoads--);
    this.stopListening();
  }

  private stopListening(): void {
    [this.listening, this.deferred] = [undefined, undefined];
    this.topics.forEach((topic) => topic.stop());
  }

  private async take(published: PublishedMap): Promise<void> {
    const { topic, header, decode } = published;
    const { listening } = this;
    if (!listening) return;
    // It would queue behind the file, and then replace it.
    this.deferred = this.fileLoads > 0 ? published : undefined;
    if (this.deferred) return;
    listening.hasHeard = true;
    const { globalFrameId, mapScale } = this.context.parameters.values;
    let source: Points | Grid;
    let digest: string;
    try {
      if (header.frame_id !== "" && frameName(header.frame_id) !== frameName(globalFrameId)) {
        throw new InputError(`It is in the frame "${header.frame_id}". Set global_frame_id to that.`);
      }
      source = decode();
      digest = digestOf(source);
    } catch (error) {
      return this.context.diagnostics.failure("map", `The map on ${topic} was dropped`, error);
    }
    // Some servers send the same map again and again.
    if (digest === listening.digest) return;
    const startMs = performance.now();
    const old = listening.digest === undefined ? undefined : this.maps.current;
    const points = (): Points => inMetres("cells" in source ? pointsFromGrid(source) : source, mapScale);
    if (old && startMs < this.redrawFromMs && liesOn(old.localizer, points())) return void (this.deferred = published);
    listening.digest = digest;
    const warning = "cells" in source && turnedOriginWarning(source);
    if (warning) this.context.node.log.throttled("warn", "turned origin", `The map on ${topic}: ${warning}`);
    await this.maps.load(`on ${topic}`, (options) => openMap(source, options), old !== undefined);
    for (const notice of noticesOf(this.maps.current!.localizer.map, this.context.parameters.settings))
      this.context.node.log.throttled("warn", notice.slice(0, 12), `The map on ${topic}: ${notice}`);
    const restMs = Math.max(REDRAW_REST.leastMs, REDRAW_REST.loads * (performance.now() - startMs));
    if (old) this.redrawFromMs = performance.now() + restMs;
  }

  private missMap(): void {
    const { listening, topics } = this;
    if (!listening || listening.hasHeard || this.maps.current) return;
    if (performance.now() - listening.sinceMs < PATIENCE_MS) return;
    const names = topics.map(({ name }) => name).join(" or ");
    const next = `Name its file in the parameter map, or publish it on ${names}.`;
    const causes = topics.flatMap((topic) => topic.whySilent() ?? []);
    this.context.diagnostics.problem("map", "error", ["There is no map.", next, ...causes].join(" "));
  }
}

/** Of what the engine would keep, so a percentage that drifts within its class changes nothing. A bad grid throws. */
function digestOf(source: Points | Grid): string {
  const hash = createHash("sha1");
  if (!("cells" in source)) return hash.update(source).digest("hex");
  const { width, height, resolutionM, mapFromGrid } = source;
  const layout = JSON.stringify([width, height, resolutionM, mapFromGrid]);
  return hash.update(layout).update(statesOf(source)).digest("hex");
}

function ignore(): void {}
