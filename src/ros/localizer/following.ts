import type { Fix } from "../../robot/following/fix.js";
import type { Pose } from "../../core/geometry/pose.js";
import type { Context } from "./context.js";
import { FollowedRun, framesOf, type Outlets } from "./followed-run.js";
import { keepNewest } from "./keep-newest.js";
import type { MapHolder } from "./map-holder.js";
import { checkOdometry } from "./odometry-check.js";
import { OneSensor } from "./one-sensor.js";
import { followsRobot } from "./parameter-table.js";
import type { ArrivedScan } from "./scan-intake.js";

/** Half a second of a fast laser. */
const MAX_WAITING_SCANS = 20;

/** The modes `recover` and `track`: hands one sensor's scans, in order, to the follower of the map in use. */
export class Following {
  private readonly sensors = new OneSensor();
  private readonly enqueue: (scan: ArrivedScan) => void;
  /** `source` names what its scans are measured in. A follower cannot carry a pose across a change of that. */
  private current?: { run: FollowedRun; source: string };
  /** It waits here, since there may be no follower yet. */
  private suggested?: Pose;

  constructor(
    private readonly context: Context,
    private readonly maps: MapHolder,
    private readonly outlets: Outlets,
  ) {
    const { diagnostics, parameters } = context;
    const behind = "A scan was dropped: the node has fallen behind. Check TF's delay, or lower the sensor's rate.";
    this.enqueue = keepNewest(
      (scan) => this.follow(scan),
      (error) => diagnostics.failure("scans", "A scan was dropped", error),
      { count: MAX_WAITING_SCANS, onOverflow: () => diagnostics.problem("scans", "warn", behind) },
    );
    parameters.onChange(() => (followsRobot(parameters.values) ? this.current?.run.takeParameters() : this.end()));
    context.duty.onEnd(() => {
      this.suggested = undefined;
      this.end();
    });
    maps.onSwap((swap) => {
      if (swap === "redrawn") return this.current?.run.redraw(maps.current!);
      if (swap === "other") this.suggested = undefined;
      this.end();
    });
  }

  /** The likeliest pose of the base at the last scan that was followed. */
  get pose(): Pose | undefined {
    return this.current?.run.follower.status?.mapFromBase;
  }

  offer(scan: ArrivedScan): void {
    const { diagnostics, node } = this.context;
    const { followed } = this.sensors;
    if (!this.sensors.admits(scan.sensor, scan.stampS)) {
      const message = `Following ${followed}, and ignoring ${scan.sensor}. Remap the topic that is not wanted.`;
      return diagnostics.problem("sensor", "warn", message);
    }
    if (followed && followed !== scan.sensor)
      node.log.say("warn", `Nothing usable comes from ${followed}, so ${scan.sensor} is followed instead.`);
    diagnostics.set("sensor", "ok", `Following ${scan.sensor}.`);
    this.enqueue(scan);
  }

  /** A candidate for the next scan. */
  suggest(mapFromBase: Pose): void {
    if (followsRobot(this.context.parameters.values) && this.context.duty.isActive) this.suggested = mapFromBase;
  }

  noteSeed(fix: Fix): void {
    this.current?.run.noteSeed(fix);
  }

  private async follow(scan: ArrivedScan): Promise<void> {
    const { context, outlets } = this;
    if (!this.maps.current) return;
    const robotScan = await scan.forFollower(this.maps.current.localizer.map);
    const map = this.maps.current;
    if (!map) return;
    const source = [scan.sensor, scan.baseFrameId, context.parameters.values.odomFrameId].join("\n");
    const isNew = this.current?.source !== source;
    const remembered = isNew ? await outlets.memory.recall(framesOf(context, map, scan)) : undefined;
    if (map.retired.aborted || !context.duty.isActive || !followsRobot(context.parameters.values)) return;
    if (isNew) this.end();
    const { run } = (this.current ??= { run: new FollowedRun(context, map, outlets), source });
    for (const pose of [remembered, this.suggested]) if (pose) run.follower.suggest(pose);
    this.suggested = undefined;
    run.observe(scan, robotScan);
    this.sensors.noteUsable();
    context.diagnostics.set("scans", "ok", "Usable.", { points: robotScan.points.length / 3 });
    checkOdometry(context, outlets.mapToOdom, scan, robotScan.odomFromBase !== undefined);
  }

  private end(): void {
    if (!this.current) return;
    this.current.run.follower.stop();
    this.current = undefined;
    this.outlets.statusTopic.clear();
    this.context.diagnostics.set("recovery", "ok", "Off.");
  }
}
