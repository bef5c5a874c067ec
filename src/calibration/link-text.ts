// A link between frames in the forms that ROS takes.
import { fixed } from "../core/certificate/figures.js";
import { quaternionFromRotation, rollPitchYawRad } from "../core/geometry/rotation.js";
import type { FrameLink } from "./record.js";

const shellWord = (text: string): string => (/^[\w/.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

export const equationOf = ({ parentFrame, childFrame }: FrameLink): string =>
  `p[${parentFrame}] = R * p[${childFrame}] + t`;

export function publisherCommand({ parentFrame, childFrame, parentFromChild }: FrameLink): string {
  const turn = Object.entries(quaternionFromRotation(parentFromChild.rotation)) as [string, number][];
  return [
    "ros2 run tf2_ros static_transform_publisher",
    ...parentFromChild.translation.map((metres, axis) => `--${"xyz"[axis]} ${fixed(metres, 6)}`),
    ...turn.map(([name, value]) => `--q${name} ${fixed(value, 8)}`),
    `--frame-id ${shellWord(parentFrame)} --child-frame-id ${shellWord(childFrame)}`,
  ].join(" ");
}

export function urdfOrigin({ parentFromChild: { translation, rotation } }: FrameLink): string {
  const list = (values: readonly number[], digits: number): string =>
    values.map((value) => fixed(value, digits)).join(" ");
  return `<origin xyz="${list(translation, 6)}" rpy="${list(rollPitchYawRad(rotation), 7)}"/>`;
}

/** For an attribute's value. xacro is not URDF: it would still expand `${...}`. */
const xmlText = (text: string): string => text.replace(/[&<>"'\p{Cc}]/gu, (mark) => `&#${mark.charCodeAt(0)};`);

/** As lines. It is named for its child, since a link has only one parent. */
export function urdfJoint(link: FrameLink): string[] {
  const [parent, child] = [link.parentFrame, link.childFrame].map(xmlText);
  return [
    `<joint name="${child}_joint" type="fixed">`,
    `  <parent link="${parent}"/>`,
    `  <child link="${child}"/>`,
    `  ${urdfOrigin(link)}`,
    "</joint>",
  ];
}
