import type { LocateResult } from "../../core/certificate/result.js";
import { InputError } from "../../core/errors/input-error.js";
import { decodePointCloud2 } from "../../io/formats/messages/point-cloud2.js";
import { IDENTITY } from "../../core/geometry/pose.js";
import { normalized, scale, Z_AXIS } from "../../core/geometry/vector.js";
import { viewOf } from "../../robot/following/view.js";
import type { Settings } from "../../core/settings/settings.js";
import { LATCHED } from "../graph/qos.js";
import { messageFromResult } from "../messages/certificate.js";
import { costInputsFromResult } from "../messages/cost-inputs.js";
import type { LocateRequest } from "../messages/types.js";
import type { Context } from "./context.js";
import type { MapHolder } from "./map-holder.js";

/** How many answers' cost inputs wait for a client that subscribes only after its call. */
const KEPT_COST_INPUTS = 32;

/** The node's settings under the request's. The node's `up` is that of its own sensor, so it never applies. */
function settingsFor({ parameters }: Context, request: LocateRequest): Settings {
  const limits = (["max_tilt_deg", "region", "yaw_deg", "search", "timeout_s"] as const)
    .map((name) => [name, request[name]] as const)
    .filter(([, value]) => (typeof value === "number" ? value !== 0 : value.length > 0));
  return parameters.settingsOf(parameters.changed([...limits, ["up", request.up]]));
}

async function locate(context: Context, maps: MapHolder, request: LocateRequest): Promise<LocateResult> {
  const { values } = context.parameters;
  const settings = settingsFor(context, request);
  if (!Number.isFinite(request.sensor_height_m)) throw new InputError("sensor_height_m must be finite.");
  const translation = scale(normalized(settings.up ?? Z_AXIS), -request.sensor_height_m);
  const sighting = { stampS: 0, points: decodePointCloud2(request.scan), scanFromBase: { ...IDENTITY, translation } };
  for (;;) {
    const { localizer, retired } = await maps.orRefuse();
    const view = viewOf(sighting, localizer.map, settings, values);
    const result = await localizer.locate(view.points, view.settings);
    // A swap cancels the search, and the answer must be about the map in use.
    if (!retired.aborted) return result;
  }
}

/** `~/locate` for any robot's scans, in the order of arrival. They take turns with the node's own. */
export function serveLocate(context: Context, maps: MapHolder): void {
  // A topic of its own, so that a fleet's scans never push out the inputs of the node's own latched certificate.
  const costInputs = context.node.publisher("goicp_localizer/msg/CostInputs", "~/locate/cost_inputs", {
    ...LATCHED,
    depth: KEPT_COST_INPUTS,
  });
  let openCalls = 0;
  let queue: Promise<unknown> = Promise.resolve();
  context.node.serve(
    "goicp_localizer/srv/Locate",
    "~/locate",
    async (request) => {
      context.duty.require();
      if (openCalls >= context.parameters.values.locateQueueSize) {
        throw new InputError(`The queue is full: ${openCalls} calls are open. Try again, or raise locate_queue_size.`);
      }
      openCalls++;
      const answer = queue.then(() => locate(context, maps, request)).finally(() => openCalls--);
      queue = answer.then(ignore, ignore);
      const result = await answer;
      const certificate = messageFromResult(result, request.scan.header, context.parameters.values.globalFrameId);
      costInputs.publish(costInputsFromResult(result, certificate));
      return { success: true, message: `${result.verdict}: ${result.reason}`, certificate };
    },
    (message) => ({ success: false, message }),
  );
}

function ignore(): void {}
