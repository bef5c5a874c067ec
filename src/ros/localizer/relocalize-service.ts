import { InputError } from "../../core/errors/input-error.js";
import type { Outcome } from "../messages/types.js";
import type { Context } from "./context.js";
import type { MapHolder } from "./map-holder.js";
import { type ArrivedScan, sensorTopicsOf } from "./scan-intake.js";
import type { Searched } from "./searcher.js";

const SCAN_PATIENCE_S = 5;

/**
 * Serves `~/relocalize`. Calls that overlap share one search. Gives a function to offer each scan to,
 * which says whether a request took it.
 */
export function serveRelocalize(
  context: Context,
  maps: MapHolder,
  search: (scan: ArrivedScan) => Promise<Searched>,
): (scan: ArrivedScan) => boolean {
  const { node, duty } = context;
  let take: ((scan: ArrivedScan) => void) | undefined;
  let shared: Promise<Outcome> | undefined;

  function nextScan(): Promise<ArrivedScan> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        take = undefined;
        const topics = sensorTopicsOf(context)
          .map(({ name }) => name)
          .join(" or ");
        reject(new InputError(`No scan arrived on ${topics} within ${SCAN_PATIENCE_S} s. Check the sensor's driver.`));
      }, 1000 * SCAN_PATIENCE_S);
      take = (scan) => {
        take = undefined;
        clearTimeout(timer);
        resolve(scan);
      };
    });
  }

  async function relocalize(): Promise<Outcome> {
    duty.require();
    await maps.orRefuse();
    const { result, fix, hindrance } = await search(await nextScan());
    if (hindrance) return { success: false, message: `${result.verdict}: ${hindrance}` };
    return { success: fix !== undefined, message: `${result.verdict}: ${result.reason}` };
  }

  node.serve(
    "std_srvs/srv/Trigger",
    "~/relocalize",
    () => (shared ??= relocalize().finally(() => (shared = undefined))),
    (message) => ({ success: false, message }),
  );
  return (scan) => {
    const isWanted = take !== undefined;
    take?.(scan);
    return isWanted;
  };
}
