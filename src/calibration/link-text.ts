// A link between frames in the forms that ROS takes.
import { quaternionFromRotation, rollPitchYawRad } from "../geometry/rotation.js";
import type { FrameLink } from "./record.js";

/** Without an exponent or a negative zero, which not every reader takes. */
export const decimal = (value: number, digits: number): string => value.toFixed(digits).replace(/^-(?=[0.]+$)/, "");

const shellWord = (text: string): string => (/^[\w/.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

export const equationOf = ({ parentFrame, childFrame }: FrameLink): string =>
  `p[${parentFrame}] = R * p[${childFrame}] + t`;

export function publisherCommand({ parentFrame, childFrame, parentFromChild }: FrameLink): string {
  const turn = Object.entries(quaternionFromRotation(parentFromChild.rotation)) as [string, number][];
  return [
    "ros2 run tf2_ros static_transform_publisher",
    ...parentFromChild.translation.map((metres, axis) => `--${"xyz"[axis]} ${decimal(metres, 6)}`),
    ...turn.map(([name, value]) => `--q${name} ${decimal(value, 8)}`),
    `--frame-id ${shellWord(parentFrame)} --child-frame-id ${shellWord(childFrame)}`,
  ].join(" ");
}

export function urdfOrigin({ parentFromChild: { translation, rotation } }: FrameLink): string {
  const list = (values: readonly number[], digits: number): string =>
    values.map((value) => decimal(value, digits)).join(" ");
  return `<origin xyz="${list(translation, 6)}" rpy="${list(rollPitchYawRad(rotation), 7)}"/>`;
}
