import { InputError } from "../../../core/errors/input-error.js";
import type { ByteSource } from "../bytes/byte-source.js";
import type { CloudFormat } from "../cloud.js";
import type { Mesh } from "./mesh.js";
import { isGltf, isObj, isOff, isStl, xmlRoot } from "./signatures.js";

export interface MeshFormat extends CloudFormat {
  /** Only the file's size tells a binary STL file that is not named as one. */
  recognises(head: string, name: string, sizeBytes?: number): boolean;
}

type MeshReader = (source: ByteSource, path: string) => Promise<Mesh>;

function sampled(recognises: MeshFormat["recognises"], load: () => Promise<MeshReader>): MeshFormat {
  return {
    recognises,
    async read(source, path) {
      const [readMesh, { sampleMesh }] = await Promise.all([load(), import("./sample.js")]);
      return sampleMesh(await readMesh(source, path));
    },
  };
}

function refused(recognises: MeshFormat["recognises"], description: string): MeshFormat {
  return { recognises, read: () => Promise.reject(new InputError(`it is ${description}`)) };
}

const EXPORT = "Export it as STL, OBJ, COLLADA or glTF.";

/** Meshes, whose parsers are loaded when they are met, and the models that are given in their place. */
export const MESH_FORMATS: readonly MeshFormat[] = [
  sampled(isStl, async () => (await import("./stl.js")).readStl),
  sampled(isGltf, async () => (await import("./gltf/gltf.js")).readGltf),
  sampled(
    (head) => xmlRoot(head) === "COLLADA",
    async () => (await import("./collada/collada.js")).readCollada,
  ),
  sampled(isOff, async () => (await import("./off.js")).readOff),
  sampled(isObj, async () => (await import("./obj.js")).readObj),
  refused(
    (head) => /^(sdf|gazebo)$/.test(xmlRoot(head) ?? ""),
    "a Gazebo world or model (SDF), which only places shapes and other files. Give the mesh that its <uri> names, " +
      "with its <scale> as map_scale, or export the whole world as one mesh: Gazebo's ColladaWorldExporter does that.",
  ),
  refused(
    (head) => xmlRoot(head) === "robot",
    "a URDF model, which only places shapes and other files. Give the file that its <mesh> names, with its scale as map_scale.",
  ),
  refused((head) => /^\s*ISO-10303-21;/.test(head), `a STEP or IFC model, not a mesh. ${EXPORT}`),
  refused((head) => /^(Kaydara FBX|; FBX |BLENDER[-_\d])/.test(head), `an FBX or Blender file. ${EXPORT}`),
];
