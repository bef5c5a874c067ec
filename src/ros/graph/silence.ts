import type { RangeSensor } from "./range-sensor.js";
import type { RosNode } from "./ros-node.js";

const SILENT_AFTER_MS = 5000;

/** Calls `complain` every second while none of the subscriptions delivers. Gives the function that says one did. */
export function watchSilence(
  node: RosNode,
  sensors: readonly RangeSensor[],
  complain: (why: string) => void,
): () => void {
  let heardMs = performance.now();
  node.every(1000, () => {
    if (performance.now() - heardMs < SILENT_AFTER_MS) return;
    const names = sensors.map(({ name }) => name).join(" or ");
    const causes = sensors.flatMap((sensor) => sensor.whySilent() ?? []);
    complain(causes.join(" ") || `Nothing publishes ${names}. Start the sensor's driver, or remap the topic.`);
  });
  return () => (heardMs = performance.now());
}
