import { messageOf } from "../../core/errors/input-error.js";
import type { RosClock } from "../graph/ros-clock.js";
import type { RosNode } from "../graph/ros-node.js";
import {
  messageFromValue,
  type NamedParameter,
  NOT_SET,
  type ParameterDescriptor,
  type ParameterValue,
  type SetResult,
  valueFromMessage,
} from "../messages/parameter.js";
import { type CommonParameters, Parameters, type ParameterTable } from "./parameters.js";

/**
 * Reads the node's parameters and offers the services behind `ros2 param`. Those of rclnodejs hold a parameter to one
 * type, which rules out "a number or auto", and they replace the reason for a refusal with their own. `prepare`
 * sees valid new values before they hold, and refuses them by rejecting.
 */
export function serveParameters<Values extends CommonParameters>(
  node: RosNode,
  clock: RosClock,
  table: ParameterTable<Values>,
  prepare?: (next: Values) => Promise<void>,
): Parameters<Values> {
  const parameters = new Parameters(table, node.overrides, (text) => node.log.say("warn", text));
  const events = node.publisher("rcl_interfaces/msg/ParameterEvent", "/parameter_events");
  clock.useSimulatedTime(parameters.values.useSimTime);

  function get(name: string): ParameterValue {
    const parameter = parameters.declared.get(name);
    if (!parameter) return NOT_SET;
    return messageFromValue(parameters.values[parameter.key], parameter.kind.accepts.startsWith("a whole number"));
  }

  function describe(name: string): ParameterDescriptor {
    const parameter = parameters.declared.get(name);
    if (!parameter) return { name, type: NOT_SET.type };
    return {
      name,
      type: get(name).type,
      description: parameter.description,
      additional_constraints: `Must be ${parameter.kind.accepts}.`,
      read_only: parameter.readOnly ?? false,
      dynamic_typing: true,
    };
  }

  async function set(changes: readonly NamedParameter[]): Promise<SetResult> {
    try {
      const given = changes.map(({ name, value }) => [name, valueFromMessage(value)] as const);
      await prepare?.(parameters.changed(given));
      parameters.set(given);
    } catch (error) {
      return { successful: false, reason: messageOf(error) };
    }
    clock.useSimulatedTime(parameters.values.useSimTime);
    const changed = changes.map(({ name }) => ({ name, value: get(name) }));
    events.publish({ stamp: clock.now(), node: node.fullName, changed_parameters: changed });
    return { successful: true, reason: "" };
  }

  node.serve("rcl_interfaces/srv/ListParameters", "~/list_parameters", ({ prefixes }) => ({
    result: { names: [...parameters.declared.keys()].filter((name) => !prefixes.length || prefixes.includes(name)) },
  }));
  node.serve("rcl_interfaces/srv/DescribeParameters", "~/describe_parameters", ({ names }) => ({
    descriptors: names.map(describe),
  }));
  node.serve("rcl_interfaces/srv/GetParameters", "~/get_parameters", ({ names }) => ({ values: names.map(get) }));
  node.serve("rcl_interfaces/srv/GetParameterTypes", "~/get_parameter_types", ({ names }) => ({
    types: names.map((name) => get(name).type),
  }));
  node.serve("rcl_interfaces/srv/SetParameters", "~/set_parameters", async (request) => {
    const results: SetResult[] = [];
    for (const change of request.parameters) results.push(await set([change]));
    return { results };
  });
  node.serve("rcl_interfaces/srv/SetParametersAtomically", "~/set_parameters_atomically", async (request) => ({
    result: await set(request.parameters),
  }));
  return parameters;
}
