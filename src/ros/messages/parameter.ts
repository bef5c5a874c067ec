import type { Time } from "./types.js";

/** The field of rcl_interfaces/ParameterValue that holds each type. Type 0 is "not set". */
const FIELDS = [
  ...["", "bool_value", "integer_value", "double_value", "string_value", "byte_array_value", "bool_array_value"],
  ...["integer_array_value", "double_array_value", "string_array_value"],
];

export interface ParameterValue {
  readonly type: number;
  readonly [field: string]: unknown;
}

export interface NamedParameter {
  readonly name: string;
  readonly value: ParameterValue;
}

export interface ParameterDescriptor {
  readonly name: string;
  readonly type: number;
  readonly description?: string;
  readonly additional_constraints?: string;
  readonly read_only?: boolean;
  readonly dynamic_typing?: boolean;
}

export interface SetResult {
  readonly successful: boolean;
  readonly reason: string;
}

export interface ParameterEvent {
  readonly stamp: Time;
  readonly node: string;
  readonly changed_parameters: readonly NamedParameter[];
}

type ByName<Response> = { request: { names: string[] }; response: Response };
type Setting<Response> = { request: { parameters: NamedParameter[] }; response: Response };

export interface ParameterServices {
  "rcl_interfaces/srv/DescribeParameters": ByName<{ descriptors: ParameterDescriptor[] }>;
  "rcl_interfaces/srv/GetParameters": ByName<{ values: ParameterValue[] }>;
  "rcl_interfaces/srv/GetParameterTypes": ByName<{ types: number[] }>;
  "rcl_interfaces/srv/ListParameters": { request: { prefixes: string[] }; response: { result: { names: string[] } } };
  "rcl_interfaces/srv/SetParameters": Setting<{ results: SetResult[] }>;
  "rcl_interfaces/srv/SetParametersAtomically": Setting<{ result: SetResult }>;
}

export const NOT_SET: ParameterValue = { type: 0 };

export const valueFromMessage = (message: ParameterValue): unknown => message[FIELDS[message.type]];

/** A limit that is not set reads as `none`, which can be dumped to YAML and loaded again. */
export function messageFromValue(value: unknown, isWhole: boolean): ParameterValue {
  const holding = (field: string, held = value): ParameterValue => ({ type: FIELDS.indexOf(field), [field]: held });
  if (typeof value === "boolean") return holding("bool_value");
  if (typeof value === "number") return isWhole ? holding("integer_value", BigInt(value)) : holding("double_value");
  return Array.isArray(value) ? holding("double_array_value") : holding("string_value", value ?? "none");
}
