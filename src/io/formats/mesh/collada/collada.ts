import { compose, IDENTITY } from "../../../../core/geometry/pose.js";
import { ZERO } from "../../../../core/geometry/vector.js";
import type { ByteSource } from "../../bytes/byte-source.js";
import { numberWithAnyMark } from "../../text/decimal-comma.js";
import { childOf, childrenOf, type Element } from "../../xml.js";
import type { Affine, Mesh, Shape } from "../mesh.js";
import { placeShapes, readSceneText, remembering, scaling, type SceneNode, Z_UP_FROM_Y_UP } from "../scene.js";
import { ColladaDocument, faultAt } from "./document.js";
import { readShape } from "./geometry.js";
import { parentFromNode } from "./transform.js";

const Z_UP_FROM = new Map<string, Affine>([
  ["x", { rotation: [0, -1, 0, 0, 0, -1, 1, 0, 0], translation: ZERO }],
  ["y", Z_UP_FROM_Y_UP],
  ["z", IDENTITY],
]);

/** What the `<asset>` of an element says, if anything. */
function conventionsOf(owner: Element): { unitM?: number; up?: string } {
  const [unit, axis] = ["unit", "up_axis"].map((name) => childOf(childOf(owner, "asset"), name));
  const unitM = unit && numberWithAnyMark(unit.getAttribute("meter") ?? "1");
  if (unit && !(unitM && unitM > 0 && unitM < Infinity)) throw faultAt(unit, "its meter must be a positive number");
  const up = axis && /^\s*([xyz])_up\s*$/i.exec(axis.textContent ?? "")?.[1].toLowerCase();
  if (axis && !up) throw faultAt(axis, "expected X_UP, Y_UP or Z_UP");
  return { unitM, up };
}

/** The scene that the file names, or else its first, or else each geometry where it lies. */
function rootsOf(document: ColladaDocument): Element[] {
  const { root } = document;
  const instance = childOf(childOf(root, "scene"), "instance_visual_scene");
  if (instance) return [document.follow(instance, "url", "visual_scene")];
  const scene = childOf(childOf(root, "library_visual_scenes"), "visual_scene");
  return scene ? [scene] : childrenOf(childOf(root, "library_geometries"), "geometry");
}

/** A COLLADA scene, in metres and with z up. */
export async function readCollada(source: ByteSource): Promise<Mesh> {
  const document = new ColladaDocument(await readSceneText(source));
  const { unitM = 1, up: statedUp } = conventionsOf(document.root);
  const up = statedUp ?? "y";
  const warnings = new Set<string>();
  if (!statedUp)
    warnings.add("It has no up_axis, so y was taken as up. If z is, add <up_axis>Z_UP</up_axis> to its <asset>.");

  const checkConventions = (part: Element): void => {
    const own = conventionsOf(part);
    if ((own.unitM ?? unitM) === unitM && (own.up ?? up) === up) return;
    warnings.add("Some of its parts have their own unit or up_axis, which was not applied.");
  };
  const shapesOf = remembering((geometry: Element): Shape[] => {
    checkConventions(geometry);
    const mesh = childOf(geometry, "mesh");
    if (!mesh) warnings.add("Its splines, solids and convex hulls were not read. Export them as meshes.");
    return mesh ? [readShape(document, mesh)] : [];
  });
  const describe = (node: Element): SceneNode<Element> => {
    if (node.nodeName === "geometry") return { parentFromNode: IDENTITY, shapes: shapesOf(node), children: [] };
    checkConventions(node);
    if (childOf(node, "instance_controller")) warnings.add("Its skinned and morphed meshes were not read.");
    const linked = (name: string): Element[] =>
      childrenOf(node, `instance_${name}`).map((instance) => document.follow(instance, "url", name));
    return {
      parentFromNode: parentFromNode(node),
      shapes: linked("geometry").flatMap(shapesOf),
      children: [...childrenOf(node, "node"), ...linked("node")],
    };
  };

  const worldFromScene = compose(Z_UP_FROM.get(up) ?? IDENTITY, scaling([unitM, unitM, unitM]));
  const parts = placeShapes(rootsOf(document), worldFromScene, describe);
  const changes = [
    ...(unitM === 1 ? [] : [`units of ${unitM} m converted`]),
    ...(up === "z" ? [] : [`${up}-up turned to z-up`]),
  ];
  return { format: ["COLLADA", ...changes].join(", "), parts, warnings: [...warnings] };
}
