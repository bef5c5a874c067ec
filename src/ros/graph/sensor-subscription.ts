import type { Messages } from "../messages/types.js";
import type { RosNode } from "./ros-node.js";

const LOOK_EVERY_MS = 200;
const SILENT_AFTER_MS = 5000;

function whySilent(topic: string, publisherCount: number, reliable: boolean): string {
  if (publisherCount === 0) return `Nothing publishes ${topic}. Start the sensor's driver, or remap the topic.`;
  if (reliable) return `${topic} has a publisher, but nothing arrives. Check its type and rate with ros2 topic.`;
  return (
    `${topic} has a best-effort publisher, but nothing arrives. Large messages are lost that way: ` +
    "make the publisher reliable, or give both sides config/fastdds_large_clouds.xml."
  );
}

/**
 * Subscribes as reliably as the publishers allow, and follows them when they change. Best effort loses most messages
 * above a megabyte, but a reliable subscription gets nothing at all from a best-effort driver.
 */
export function subscribeToSensor<Type extends keyof Messages>(
  node: RosNode,
  type: Type,
  topic: string,
  onMessage: (message: Messages[Type]) => void,
): void {
  let heardMs = performance.now();
  const subscribe = (reliable: boolean): (() => void) =>
    node.subscribe(type, topic, { depth: 1, reliable, latched: false }, (message) => {
      heardMs = performance.now();
      onMessage(message);
    });
  let reliable = true;
  let unsubscribe = subscribe(reliable);

  node.every(LOOK_EVERY_MS, () => {
    const publishers = node.publishersOf(topic);
    if (publishers.every((publisher) => publisher.reliable) !== reliable) {
      reliable = !reliable;
      unsubscribe();
      unsubscribe = subscribe(reliable);
      node.log.say("info", `Subscribed to ${node.resolve(topic)} as ${reliable ? "reliable" : "best effort"}.`);
    }
    if (performance.now() - heardMs > SILENT_AFTER_MS) {
      node.log.throttled("warn", `silent ${topic}`, whySilent(node.resolve(topic), publishers.length, reliable));
    }
  });
}
