import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { until } from "./network.js";

/** JSON carries byte arrays as base64, both ways. */
const withBase64 = (_, value) => (value instanceof Uint8Array ? Buffer.from(value).toString("base64") : value);

/** An rclpy node in the network. `qos` is `{ reliable = true, latched = false }`. */
export function startPeer(network, moreEnv) {
  const peer = network.start(["python3", fileURLToPath(new URL("peer.py", import.meta.url))], moreEnv);
  const answers = new Map();
  const inboxes = new Map();
  createInterface(peer.child.stdout).on("line", (line) => {
    const report = JSON.parse(line);
    if (report.topic) inboxes.get(report.topic).push(report.message);
    else answers.set(report.id, report);
  });

  let lastId = 0;
  async function ask(name, ...args) {
    const id = ++lastId;
    peer.child.stdin.write(`${JSON.stringify({ id, name, args }, withBase64)}\n`);
    await until(
      () => answers.has(id) || peer.child.exitCode !== null,
      () => `${name} ${args[1]}`,
    );
    if (!answers.has(id)) throw new Error(`The rclpy peer ended:\n${peer.log}`);
    return answers.get(id).answer;
  }

  return {
    /** Waits for a subscriber, and gives a function that publishes. A second call replaces the publisher. */
    async advertise(type, topic, qos = {}) {
      await ask("advertise", type, topic, qos);
      return (message) => ask("publish", topic, message);
    },

    /** Waits for a publisher. `stamped` waits for the message whose stamp has the given seconds. */
    async subscribe(type, topic, qos = {}) {
      const messages = [];
      inboxes.set(topic, messages);
      await ask("subscribe", type, topic, qos);
      const first = (matches = () => true) =>
        until(
          () => messages.find(matches),
          () => `a message on ${topic}`,
        );
      return { messages, first, stamped: (sec) => first(({ header }) => header.stamp.sec === sec) };
    },

    /** Answers each call with the default response. Gives the requests, as they come. */
    async serve(type, name) {
      inboxes.set(name, []);
      await ask("serve", type, name);
      return inboxes.get(name);
    },

    subscriptionsOf: (nodeName) => ask("subscriptions_of", nodeName),
    stop: () => (peer.child.stdin.end(), peer.exited),
    call: (type, name, request = {}) => ask("call", type, name, request),
    burst: (type, name, request, count) => ask("burst", type, name, request, count),
  };
}
