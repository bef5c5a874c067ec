import { compose, IDENTITY } from "../../../../core/geometry/pose.js";
import { rotationFromQuaternion } from "../../../../core/geometry/rotation.js";
import { pointAt } from "../../../../core/geometry/vector.js";
import type { ByteSource } from "../../bytes/byte-source.js";
import type { Mapping } from "../../yaml/yaml.js";
import { Faces } from "../faces.js";
import { firstIndices } from "../index-list.js";
import { type Affine, checkTriangleCount, type Mesh, type Shape } from "../mesh.js";
import {
  affineOf,
  checkPartCount,
  placeShapes,
  remembering,
  scaling,
  type SceneNode,
  Z_UP_FROM_Y_UP,
} from "../scene.js";
import { type AccessorReader, accessorReader } from "./accessor.js";
import { openGltf } from "./container.js";
import { damaged, entryOf, listOf, mappingOf, numbersOf, wholeNumberOf } from "./json.js";

const [POINTS, TRIANGLES, STRIP, FAN] = [0, 4, 5, 6];
const UNIT_MATRIX = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const INSTANCE_WIDTHS = [
  ["translation", 3],
  ["rotation", 4],
  ["scale", 3],
] as const;

function parentFromNode(node: Mapping): Affine {
  const matrix = numbersOf(node, "matrix", UNIT_MATRIX);
  if (UNIT_MATRIX.some((value, i) => value !== matrix[i])) return affineOf((row, column) => matrix[4 * column + row]);
  const [x, y, z, w] = numbersOf(node, "rotation", [0, 0, 0, 1]);
  const pose = {
    rotation: x || y || z ? rotationFromQuaternion({ x, y, z, w }) : IDENTITY.rotation,
    translation: pointAt(numbersOf(node, "translation", [0, 0, 0]), 0),
  };
  return compose(pose, scaling(pointAt(numbersOf(node, "scale", [1, 1, 1]), 0)));
}

/** Lines are passed over. */
function readPrimitive(primitive: Mapping, read: AccessorReader): Shape[] {
  const { POSITION } = mappingOf(primitive.attributes);
  const mode = wholeNumberOf(primitive, "mode", TRIANGLES);
  if (mode > FAN) throw damaged(`a primitive has the unknown mode ${mode}`);
  if (POSITION === undefined || (mode > POINTS && mode < TRIANGLES)) return [];
  const vertices = read(POSITION, 3);
  const indices = primitive.indices === undefined ? firstIndices(vertices.length / 3) : read(primitive.indices, 1);
  const faces = new Faces();
  if (mode === POINTS) faces.addPoints(indices);
  else if (mode === TRIANGLES) faces.addTriangles(indices);
  else if (mode === STRIP) faces.addStrip(indices);
  else faces.addFan(indices);
  return [faces.toShape(vertices)];
}

/** The copies of a node's mesh that EXT_mesh_gpu_instancing lists, each as a node of its own. */
function instancesOf(node: Mapping, read: AccessorReader): Mapping[] {
  const attributes = mappingOf(mappingOf(mappingOf(node.extensions).EXT_mesh_gpu_instancing).attributes);
  const instances: Mapping[] = [];
  for (const [key, width] of INSTANCE_WIDTHS) {
    if (attributes[key.toUpperCase()] === undefined) continue;
    const values = read(attributes[key.toUpperCase()], width);
    checkPartCount(values.length / width);
    for (let i = 0; i < values.length / width; i++) {
      (instances[i] ??= { mesh: node.mesh })[key] = [...values.subarray(i * width, (i + 1) * width)];
    }
  }
  return instances;
}

/** The nodes of the file's scene. Without a scene they are those without a parent, or else one for each mesh. */
function rootsOf(json: Mapping): Mapping[] {
  if (listOf(json, "scenes").length > 0) {
    return listOf(entryOf(json, "scenes", json.scene ?? 0), "nodes").map((index) => entryOf(json, "nodes", index));
  }
  const nodes = listOf(json, "nodes").map(mappingOf);
  const children = new Set(nodes.flatMap((node) => listOf(node, "children")));
  return nodes.length > 0
    ? nodes.filter((_, i) => !children.has(i))
    : listOf(json, "meshes").map((_, mesh) => ({ mesh }));
}

/** A glTF or GLB scene, with z up. Its unit is always the metre. */
export async function readGltf(source: ByteSource, path: string): Promise<Mesh> {
  const gltf = await openGltf(source, path);
  const { json } = gltf;
  const read = accessorReader(gltf);
  const warnings = new Set<string>();
  let held = 0;
  const shapesOf = remembering((mesh: Mapping) =>
    listOf(mesh, "primitives").flatMap((primitive) => {
      const shapes = readPrimitive(mappingOf(primitive), read);
      for (const { triangles, points } of shapes) checkTriangleCount((held += triangles.length / 3 + points.length));
      return shapes;
    }),
  );
  const describe = (node: Mapping): SceneNode<Mapping> => {
    const mesh = node.mesh === undefined ? {} : entryOf(json, "meshes", node.mesh);
    if (node.skin !== undefined || [...listOf(node, "weights"), ...listOf(mesh, "weights")].some(Boolean)) {
      warnings.add("Its skinned and morphed meshes were read as they are stored, not as they are posed.");
    }
    const instances = instancesOf(node, read);
    return {
      parentFromNode: parentFromNode(node),
      shapes: instances.length > 0 ? [] : shapesOf(mesh),
      children: [...instances, ...listOf(node, "children").map((index) => entryOf(json, "nodes", index))],
    };
  };
  const parts = placeShapes(rootsOf(json), Z_UP_FROM_Y_UP, describe);
  return { format: `${gltf.format}, y-up turned to z-up`, parts, warnings: [...warnings] };
}
