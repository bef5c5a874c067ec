// The services of a managed node. Those of rclnodejs cannot wait for a transition that takes time, as loading a map does.
import type { Labelled } from "../messages/lifecycle.js";
import { secondsFromTime } from "../messages/geometry.js";
import type { RosClock } from "./ros-clock.js";
import type { RosNode } from "./ros-node.js";

/** As lifecycle_msgs numbers them. */
const STATES = {
  ...{ unconfigured: 1, inactive: 2, active: 3, finalized: 4 },
  ...{ configuring: 10, cleaningup: 11, shuttingdown: 12, activating: 13, deactivating: 14 },
};
type State = keyof typeof STATES;
export type Step = "configure" | "cleanup" | "activate" | "deactivate" | "shutdown";

/** Its id, its label, the three states that it passes, and the id of its success. That of its failure is the next. */
const TRANSITIONS: readonly (readonly [number, Step, State, State, State, number])[] = [
  [1, "configure", "unconfigured", "configuring", "inactive", 10],
  [2, "cleanup", "inactive", "cleaningup", "unconfigured", 20],
  [3, "activate", "inactive", "activating", "active", 30],
  [4, "deactivate", "active", "deactivating", "inactive", 40],
  [5, "shutdown", "unconfigured", "shuttingdown", "finalized", 50],
  [6, "shutdown", "inactive", "shuttingdown", "finalized", 50],
  [7, "shutdown", "active", "shuttingdown", "finalized", 50],
];

const labelled = (label: State): Labelled => ({ id: STATES[label], label });

/** `take` does a step's work, and fails it by rejecting. The node then stays as it was. */
export function serveLifecycle(node: RosNode, clock: RosClock, take: (step: Step) => Promise<void>): void {
  const events = node.publisher("lifecycle_msgs/msg/TransitionEvent", "~/transition_event");
  let state: State = "unconfigured";
  function enter(next: State, transition: Labelled): void {
    const stamp = clock.now();
    // Releases of lifecycle_msgs differ in which of the two they have.
    const times = { stamp, timestamp: BigInt(Math.round(1e9 * secondsFromTime(stamp))) };
    events.publish({ ...times, transition, start_state: labelled(state), goal_state: labelled(next) });
    state = next;
  }
  const available = (): typeof TRANSITIONS => TRANSITIONS.filter(([, , from]) => from === state);
  const described = (transitions: typeof TRANSITIONS): { available_transitions: object[] } => ({
    available_transitions: transitions.map(([id, label, from, via]) => ({
      transition: { id, label },
      start_state: labelled(from),
      goal_state: labelled(via),
    })),
  });

  async function change({ transition }: { transition: Labelled }): Promise<{ success: boolean }> {
    const found = available().find(([id, label]) =>
      transition.label ? label === transition.label : id === transition.id,
    );
    if (!found) {
      const steps =
        available()
          .map(([, label]) => label)
          .join(" or ") || "nothing";
      node.log.say(
        "warn",
        `The node is ${state}, so it cannot take ${transition.label || `transition ${transition.id}`}. It can take ${steps}.`,
      );
      return { success: false };
    }
    const [id, label, from, via, to, successId] = found;
    enter(via, { id, label });
    const success = await take(label).then(
      () => true,
      (error: unknown) => (node.log.failure(`The node did not ${label}`, error), false),
    );
    if (success) enter(to, { id: successId, label: "transition_success" });
    else enter(from, { id: successId + 1, label: "transition_failure" });
    return { success };
  }

  node.serve("lifecycle_msgs/srv/ChangeState", "~/change_state", change);
  node.serve("lifecycle_msgs/srv/GetState", "~/get_state", () => ({ current_state: labelled(state) }));
  node.serve("lifecycle_msgs/srv/GetAvailableStates", "~/get_available_states", () => ({
    available_states: (Object.keys(STATES) as State[]).map(labelled),
  }));
  node.serve("lifecycle_msgs/srv/GetAvailableTransitions", "~/get_available_transitions", () => described(available()));
  node.serve("lifecycle_msgs/srv/GetAvailableTransitions", "~/get_transition_graph", () => described(TRANSITIONS));
}
