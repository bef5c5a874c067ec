import type { Messages } from "../messages/types.js";
import { MatchedSubscription } from "./matched-subscription.js";
import type { RosNode } from "./ros-node.js";

const SILENT_AFTER_MS = 5000;

type Watched = Pick<MatchedSubscription<keyof Messages>, "name" | "whySilent">;

/** Calls `complain` every second while none of the subscriptions delivers. Gives the function that says one did. */
export function watchSilence(node: RosNode, sensors: readonly Watched[], complain: (why: string) => void): () => void {
  let heardMs = performance.now();
  node.every(1000, () => {
    if (performance.now() - heardMs < SILENT_AFTER_MS) return;
    const names = sensors.map(({ name }) => name).join(" or ");
    const causes = sensors.flatMap((sensor) => sensor.whySilent() ?? []);
    complain(causes.join(" ") || `Nothing publishes ${names}. Start the sensor's driver, or remap the topic.`);
  });
  return () => (heardMs = performance.now());
}

/** Subscribes as reliably as the publishers allow, and logs why when nothing arrives. */
export function subscribeToSensor<Type extends keyof Messages>(
  node: RosNode,
  type: Type,
  topic: string,
  onMessage: (message: Messages[Type]) => void,
): void {
  const subscription = new MatchedSubscription(node, type, topic, (message) => {
    heard();
    onMessage(message);
  }).start();
  const heard = watchSilence(node, [subscription], (why) => node.log.throttled("warn", `silent ${topic}`, why));
}
