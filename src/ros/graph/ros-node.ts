import { InputError, messageOf } from "../../core/errors/input-error.js";
import { type Messages, RAW_TYPES, type Services } from "../messages/catalogue.js";
import { nearMisses, overridesFor } from "../parameters/overrides.js";
import { type KeyedParameters, parametersOf, rosArguments } from "../parameters/sources.js";
import { Log } from "./log.js";
import { type Qos, RELIABLE, RMW_RELIABLE, RMW_TRANSIENT_LOCAL, rmwPolicies, SERVICE } from "./qos.js";
import { loadRclnodejs, type Rcl, type RclContext, type RclNode } from "./rclnodejs.js";

export interface Publisher<Message> {
  readonly subscriptionCount: number;
  /** Typed arrays in the message must own their buffers: rclnodejs ignores a view's offset. */
  publish(message: Message): void;
}

export interface Client<Request, Response> {
  isReady(): boolean;
  call(request: Request): Promise<Response>;
}

type Request<Type extends keyof Services> = Services[Type]["request"];
type Response<Type extends keyof Services> = Services[Type]["response"];

/** All that rclnodejs asks of a type that it does not decode. So its package need not be there when we are built. */
function rawClassOf(type: string): object {
  const [pkgName, subFolder, interfaceName] = type.split("/");
  return Object.assign(() => {}, { type: () => ({ pkgName, subFolder, interfaceName }) });
}

/** Since Node 26.4, promises that a native callback settles wait for the next event. This is one. */
const wakePromises = (): void => void setImmediate(() => {});

/** A spinning node. Every callback is guarded, since a throw inside rclnodejs aborts the process. */
export class RosNode {
  readonly log: Log;
  /** With its namespace. */
  readonly fullName: string;
  /** The parameters that the command line and its files give to this node. */
  readonly overrides: ReadonlyMap<string, unknown>;
  /** Those of them that come from files. */
  readonly overridesInFiles: ReadonlyMap<string, unknown>;
  private readonly timers: NodeJS.Timeout[] = [];
  private readonly lastTasks: (() => Promise<void>)[] = [];

  /** `argv` may hold `--ros-args`. */
  static async start(name: string, argv: readonly string[] = []): Promise<RosNode> {
    const { rcl, addon } = loadRclnodejs();
    const open = async (args: readonly string[]): Promise<RclContext> => {
      const opened = new rcl.Context();
      await rcl.init(opened, [name, ...args]).catch((error: unknown) => {
        throw new InputError(`ROS did not start: ${messageOf(error)}`);
      });
      return opened;
    };
    // First, because the end of any context ends the logging of all.
    const given = await parametersOf(argv, async (source) => {
      const reader = await open(["--ros-args", "--disable-external-lib-logs", ...source]);
      const blocks = addon.getParameterOverrides(reader.handle) ?? [];
      // Its shutdown runs the event loop, which must not happen within a promise's callback.
      await new Promise((resolve) => setImmediate(() => resolve(rcl.shutdown(reader))));
      return blocks;
    });
    const context = await open(argv);
    // rclnodejs's own parameters cannot change type, and it throws on some valid values, so it is shown none.
    class Node extends rcl.Node {
      _getNativeParameterOverrides(): Map<string, never> {
        return new Map<string, never>();
      }
    }
    return new RosNode(rcl, context, new Node(name, "", context, { startParameterServices: false }), given, argv);
  }

  private constructor(
    private readonly rcl: Rcl,
    private readonly context: RclContext,
    private readonly node: RclNode,
    given: readonly KeyedParameters[],
    private readonly argv: readonly string[],
  ) {
    this.log = new Log(node.getLogger());
    this.fullName = `${node.namespace().replace(/\/$/, "")}/${node.name()}`;
    this.overrides = overridesFor(this.fullName, given);
    this.overridesInFiles = overridesFor(
      this.fullName,
      given.filter(({ isFromFile }) => isFromFile),
    );
    for (const key of nearMisses(this.fullName, given)) {
      this.log.say("warn", `The parameters under ${key} are not for this node. Use the key ${this.fullName} or /**.`);
    }
    node.spin();
  }

  publisher<Type extends keyof Messages>(type: Type, topic: string, qos = RELIABLE): Publisher<Messages[Type]> {
    return this.node.createPublisher(type, topic, this.options(qos));
  }

  /** Gives a function that ends the subscription. */
  subscribe<Type extends keyof Messages>(
    type: Type,
    topic: string,
    qos: Qos,
    onMessage: (message: Messages[Type]) => void,
  ): () => void {
    const isRaw = RAW_TYPES.includes(type);
    const options = { ...this.options(qos), isRaw };
    const subscription = this.node.createSubscription(isRaw ? rawClassOf(type) : type, topic, options, (message) =>
      this.guard(`A message on ${topic} was dropped`, () => onMessage(message)),
    );
    return () => this.node.destroySubscription(subscription);
  }

  /** When `answer` fails, the caller gets what `refuse` makes of the reason, rather than waiting for ever. */
  serve<Type extends keyof Services>(
    type: Type,
    name: string,
    answer: (request: Request<Type>) => Response<Type> | Promise<Response<Type>>,
    refuse: (reason: string) => Partial<Response<Type>> = () => ({}),
  ): void {
    this.node.createService(type, name, this.options(SERVICE), async (request) => {
      wakePromises();
      try {
        return await answer(request);
      } catch (error) {
        this.log.failure(`A call of ${name} failed`, error);
        return refuse(messageOf(error));
      }
    });
  }

  client<Type extends keyof Services>(type: Type, name: string): Client<Request<Type>, Response<Type>> {
    const client = this.node.createClient(type, name);
    return {
      isReady: () => client.isServiceServerAvailable(),
      call: (request) =>
        new Promise((resolve) =>
          client.sendRequest(request, (response) => {
            wakePromises();
            resolve(response);
          }),
        ),
    };
  }

  /** By the monotonic clock, so it keeps running when simulated time stands still. */
  every(periodMs: number, tick: () => void): void {
    this.timers.push(setInterval(() => this.guard("A timer failed", tick), periodMs));
  }

  /** The topic's name after namespaces and remapping. */
  resolve(topic: string): string {
    return this.node.resolveTopicName(topic);
  }

  /** A rule that spells out the name that it had anyway counts, unless it only repeats it, as a launch file's default does. */
  isRemapped(topic: string): boolean {
    const rules = rosArguments(this.argv, ["-r", "--remap"]).map(({ word }) => word.split(":="));
    if (rules.some(([from, to]) => from === topic && to !== topic)) return true;
    return this.resolve(topic) !== `${this.node.namespace().replace(/\/$/, "")}/${topic}`;
  }

  publishersOf(topic: string): { type: string; reliable: boolean; latched: boolean }[] {
    const publishers = this.node.getPublishersInfoByTopic(topic);
    return publishers.map(({ topic_type, qos_profile }) => ({
      type: topic_type,
      reliable: qos_profile.reliability === RMW_RELIABLE,
      latched: qos_profile.durability === RMW_TRANSIENT_LOCAL,
    }));
  }

  /** For work that should be done when a signal ends the node. */
  beforeExit(task: () => Promise<void>): void {
    this.lastTasks.push(task);
  }

  async finish(): Promise<void> {
    await Promise.allSettled(this.lastTasks.map((task) => task()));
  }

  close(): void {
    this.timers.forEach(clearInterval);
    this.rcl.shutdown(this.context);
  }

  private options(qos: Qos): object {
    return { qos: new this.rcl.QoS(...rmwPolicies(qos)) };
  }

  private guard(subject: string, work: () => void): void {
    wakePromises();
    try {
      work();
    } catch (error) {
      this.log.failure(subject, error);
    }
  }
}
