// Which topics are listened to: `parent` and `child`, or those of `rig_topics`.
import { SENSORS } from "../../calibration/captures.js";
import { InputError } from "../../core/errors/input-error.js";
import { parameterName } from "../../core/settings/spelling.js";
import type { RosNode } from "../graph/ros-node.js";
import { type CalibratorParameters, entriesOf } from "./parameter-table.js";
import type { SensorTopic } from "./rig-listener.js";

const PAIR_PARAMETERS = ["childFile", "parentFrameId", "childFrameId"] as const;
const PAIR_TOPICS = SENSORS.flatMap((sensor) => [sensor, `${sensor}_camera_info`]);
const RIG_LISTS = ["rig", "rigCameraInfos"] as const;

function pairTopics(values: CalibratorParameters): SensorTopic[] {
  const stray = RIG_LISTS.find((name) => values[name]);
  if (stray) throw new InputError(`${parameterName(stray)} needs rig_topics.`);
  return SENSORS.slice(0, values.childFile ? 1 : 2).map((role) => ({
    topic: role,
    infoTopic: `${role}_camera_info`,
    role,
    argument: `${role}:=TOPIC`,
  }));
}

function rigTopics(node: RosNode, values: CalibratorParameters): SensorTopic[] {
  const topics = entriesOf(values.rigTopics);
  const stray = PAIR_PARAMETERS.find((name) => values[name]) ?? PAIR_TOPICS.find((topic) => node.isRemapped(topic));
  if (stray) throw new InputError(`${parameterName(stray)} is for two sensors, so it cannot go with rig_topics.`);
  if (topics.length < 3)
    throw new InputError(`rig_topics needs three topics or more, not ${topics.length}. Give two as parent and child.`);
  const twice = topics.map((topic) => node.resolve(topic)).find((name, i, names) => names.indexOf(name) < i);
  if (twice) throw new InputError(`rig_topics has ${twice} twice.`);
  const uneven = RIG_LISTS.find((name) => values[name] && entriesOf(values[name]).length !== topics.length);
  if (uneven) throw new InputError(`${parameterName(uneven)} needs an entry for each of the ${topics.length} topics.`);
  const infos = entriesOf(values.rigCameraInfos).map((topic) => node.resolve(topic));
  return topics.map((topic, i) => ({ topic, infoTopic: infos.at(i), role: "parent", argument: "rig_topics" }));
}

export const sensorTopicsOf = (node: RosNode, values: CalibratorParameters): SensorTopic[] =>
  values.rigTopics ? rigTopics(node, values) : pairTopics(values);
