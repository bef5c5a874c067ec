import { checkHeightBand } from "../../core/settings/height-band.js";
import { oldDefaultsWarning } from "../../core/settings/old-defaults.js";
import type { Settings } from "../../core/settings/settings.js";
import { parameterName } from "../../core/settings/spelling.js";
import { Diagnostics } from "../graph/diagnostics.js";
import { serveLifecycle } from "../graph/lifecycle.js";
import { RosClock } from "../graph/ros-clock.js";
import type { RosNode } from "../graph/ros-node.js";
import { listenToTransforms } from "../graph/transform-listener.js";
import { serveParameters } from "../parameters/parameter-services.js";
import type { Context } from "./context.js";
import { Duty } from "./duty.js";
import { serveLocate } from "./locate-service.js";
import { MapHolder } from "./map-holder.js";
import { MapSources } from "./map-sources.js";
import { advertiseOutputs } from "./outputs.js";
import { LOCALIZER_PARAMETERS } from "./parameter-table.js";
import { ScanRouter } from "./scan-router.js";

function warnOfOldDefaults({ overridesInFiles, log }: RosNode, inEffect: Settings): void {
  const warning = oldDefaultsWarning((name) => overridesInFiles.get(parameterName(name)), inEffect);
  if (warning) log.say("warn", warning);
}

/** Scans in, poses and certificates out. ROS stays on the main thread, and the searches run on the engine's. */
export function startLocalizer(node: RosNode): void {
  const clock = new RosClock(node);
  const parameters: Context["parameters"] = serveParameters(node, clock, LOCALIZER_PARAMETERS, async (next) => {
    checkHeightBand(next, parameterName);
    if (next.map !== parameters.values.map && sources.isOpen) await sources.use(next.map);
  });
  checkHeightBand(parameters.values, parameterName);
  warnOfOldDefaults(node, parameters.settings);
  const context: Context = {
    node,
    clock,
    parameters,
    transforms: listenToTransforms(node, clock),
    diagnostics: new Diagnostics(node, clock),
    outputs: advertiseOutputs(node),
    duty: new Duty(!parameters.values.managed),
  };
  const maps = new MapHolder(context);
  const sources = new MapSources(context, maps);
  serveLocate(context, maps);
  new ScanRouter(context, maps);
  // The holder reports a map that does not load.
  if (!parameters.values.managed) return void sources.open().catch(() => {});
  serveLifecycle(node, clock, async (step) => {
    if (step === "configure") return sources.open();
    if (step === "activate") return void (context.duty.isActive = true);
    context.duty.end();
    if (step !== "deactivate") await sources.close();
  });
}
