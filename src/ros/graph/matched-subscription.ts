import type { Messages } from "../messages/catalogue.js";
import type { Qos } from "./qos.js";
import type { RosNode } from "./ros-node.js";

const LOOK_EVERY_MS = 200;

/**
 * A subscription that asks for as much of `wanted` as all publishers offer, and follows them when they change. Best
 * effort loses most messages above a megabyte, but a reliable subscription gets nothing from a best-effort driver.
 */
export class MatchedSubscription<Type extends keyof Messages> {
  private qos: Qos;
  private unsubscribe?: () => void;

  constructor(
    private readonly node: RosNode,
    private readonly type: Type,
    private readonly topic: string,
    private readonly onMessage: (message: Messages[Type]) => void,
    private wanted: Qos = { depth: 1, reliable: true, latched: false },
  ) {
    this.qos = wanted;
    node.every(LOOK_EVERY_MS, () => this.unsubscribe && this.follow());
  }

  /** After namespaces and remapping. */
  get name(): string {
    return this.node.resolve(this.topic);
  }

  start(): this {
    this.unsubscribe ??= this.node.subscribe(this.type, this.topic, this.qos, this.onMessage);
    return this;
  }

  stop(): void {
    this.unsubscribe?.();
    this.unsubscribe = undefined;
  }

  /** How many messages wait while the node is busy. */
  setDepth(depth: number): void {
    if (depth === this.qos.depth) return;
    [this.wanted, this.qos] = [
      { ...this.wanted, depth },
      { ...this.qos, depth },
    ];
    if (!this.unsubscribe) return;
    this.stop();
    this.start();
  }

  /** Why nothing may be arriving although the topic has a publisher. Undefined when it has none. */
  whySilent(): string | undefined {
    const publishers = this.node.publishersOf(this.topic);
    if (publishers.length === 0) return undefined;
    if (publishers.every(({ type }) => type !== this.type)) {
      return `${this.name} is a ${publishers[0].type}, and a ${this.type} is needed there. Check the remapping.`;
    }
    if (this.qos.reliable)
      return `${this.name} has a publisher, but nothing arrives. Check its rate with ros2 topic hz.`;
    return (
      `${this.name} has a best-effort publisher, but nothing arrives. Large messages are lost with that QoS: ` +
      "make the publisher reliable, or give both sides config/fastdds_large_clouds.xml."
    );
  }

  private follow(): void {
    const publishers = this.node.publishersOf(this.topic).filter(({ type }) => type === this.type);
    const reliable = this.wanted.reliable && publishers.every((publisher) => publisher.reliable);
    const latched = this.wanted.latched && publishers.every((publisher) => publisher.latched);
    if (reliable === this.qos.reliable && latched === this.qos.latched) return;
    this.qos = { ...this.wanted, reliable, latched };
    this.stop();
    this.start();
    const durability = this.wanted.latched ? (latched ? " and transient local" : " and volatile") : "";
    this.node.log.say("info", `Subscribed to ${this.name} as ${reliable ? "reliable" : "best effort"}${durability}.`);
  }
}
