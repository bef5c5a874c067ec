import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../core/errors/input-error.js";
import type { Fix } from "../../robot/following/fix.js";
import { isSamePlace } from "../../robot/following/seeder.js";
import { believedPose } from "../../robot/frames/believed-pose.js";
import type { Client } from "../graph/ros-node.js";
import type { Context } from "./context.js";

const SERVICES = ["global", "local"].map((name) => `${name}_costmap/clear_entirely_${name}_costmap`);
const LOOK_EVERY_MS = 200;
const PATIENCE_MS = 5000;

/**
 * With `clear_costmaps`, wipes the obstacles that Nav2 marked while the robot was lost. That waits until TF has the new
 * pose, or the next scan would mark them again.
 */
export class Costmaps {
  private clients?: Client<object, object>[];
  private awaited?: Fix;

  constructor(private readonly context: Context) {
    const { node, parameters, diagnostics } = context;
    const fail = (error: unknown): void => diagnostics.failure("costmaps", "The costmaps are not cleared", error);
    const connectIfNeeded = (): void => {
      try {
        if (parameters.values.clearCostmaps)
          this.clients ??= SERVICES.map((name) => node.client("nav2_msgs/srv/ClearEntireCostmap", name));
      } catch (error) {
        const next = "Source Nav2, build goicp_localizer again, and start it with both sourced.";
        fail(new InputError(`the package nav2_msgs is missing. ${next}`, { cause: error }));
      }
    };
    connectIfNeeded();
    parameters.onChange(connectIfNeeded);
    node.every(LOOK_EVERY_MS, () => {
      if (!this.awaited || !this.isBelieved(this.awaited)) return;
      this.awaited = undefined;
      Promise.all(this.clients!.map((client, i) => this.clear(client, node.resolve(SERVICES[i]))))
        .then(() => diagnostics.set("costmaps", "ok", "Cleared."))
        .catch(fail);
    });
  }

  clearOnceAt(fix: Fix): void {
    if (this.clients && this.context.parameters.values.clearCostmaps) this.awaited = fix;
  }

  private isBelieved({ mapFromBase, odomFromBase }: Fix): boolean {
    const { globalFrameId: map, odomFrameId: odom, baseFrameId: base } = this.context.parameters.values;
    const believed = believedPose(this.context.transforms, { map, odom, base }, 0, odomFromBase);
    return believed !== undefined && isSamePlace(believed, mapFromBase);
  }

  private async clear(client: Client<object, object>, name: string): Promise<void> {
    const answer = client.isReady() ? await Promise.race([client.call({}), sleep(PATIENCE_MS, undefined)]) : undefined;
    if (!answer)
      throw new InputError(`${name} does not answer. Start Nav2 in this namespace, or turn clear_costmaps off.`);
    // Only newer releases of Nav2 say whether they did.
    if ("success" in answer && !answer.success) throw new InputError(`${name} refused. Check Nav2's log.`);
  }
}
