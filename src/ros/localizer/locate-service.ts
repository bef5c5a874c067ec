import { InputError } from "../../errors/input-error.js";
import { decodePointCloud2 } from "../../formats/point-cloud2.js";
import { IDENTITY } from "../../geometry/pose.js";
import { normalized, scale, Z_AXIS } from "../../geometry/vector.js";
import { viewOf } from "../../recovery/view.js";
import type { Settings } from "../../settings/settings.js";
import { type CertificateMessage, messageFromResult, VERDICTS } from "../messages/certificate.js";
import type { LocateRequest } from "../messages/types.js";
import type { Context } from "./context.js";
import type { MapHolder } from "./map-holder.js";

/** The node's settings under the request's. The node's `up` is that of its own sensor, so it never applies. */
function settingsFor({ parameters }: Context, request: LocateRequest): Settings {
  const limits = (["max_tilt_deg", "region", "yaw_deg", "search", "timeout_s"] as const)
    .map((name) => [name, request[name]] as const)
    .filter(([, value]) => (typeof value === "number" ? value !== 0 : value.length > 0));
  return parameters.settingsOf(parameters.changed([...limits, ["up", request.up]]));
}

async function locate(context: Context, maps: MapHolder, request: LocateRequest): Promise<CertificateMessage> {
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
    if (!retired.aborted) return messageFromResult(result, request.scan.header, values.globalFrameId);
  }
}

/** `~/locate` for any robot's scans, in the order of arrival. They take turns with the node's own. */
export function serveLocate(context: Context, maps: MapHolder): void {
  let openCalls = 0;
  let queue: Promise<unknown> = Promise.resolve();
  context.node.serve(
    "goicp_localizer/srv/Locate",
    "~/locate",
    async (request) => {
      if (openCalls >= context.parameters.values.locateQueueSize) {
        throw new InputError(`The queue is full: ${openCalls} calls are open. Try again, or raise locate_queue_size.`);
      }
      openCalls++;
      const answer = queue.then(() => locate(context, maps, request)).finally(() => openCalls--);
      queue = answer.then(ignore, ignore);
      const certificate = await answer;
      return { success: true, message: `${VERDICTS[certificate.verdict]}: ${certificate.reason}`, certificate };
    },
    (message) => ({ success: false, message }),
  );
}

function ignore(): void {}
