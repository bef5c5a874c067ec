import { InputError } from "../../../core/errors/input-error.js";
import { compose } from "../../../core/geometry/pose.js";
import { type Vec3, ZERO } from "../../../core/geometry/vector.js";
import type { ByteSource } from "../bytes/byte-source.js";
import type { Affine, MeshPart, Shape } from "./mesh.js";

const MAX_PLACED = 1_000_000;
const MAX_DEPTH = 200;
const MAX_TEXT_BYTES = 256 << 20;

export const Z_UP_FROM_Y_UP: Affine = { rotation: [1, 0, 0, 0, 0, -1, 0, 1, 0], translation: ZERO };

export const scaling = ([x, y, z]: Vec3): Affine => ({ rotation: [x, 0, 0, 0, y, 0, 0, 0, z], translation: ZERO });

/** From a 4 x 4 matrix. */
export function affineOf(at: (row: number, column: number) => number): Affine {
  const rowOf = (row: number): Vec3 => [at(row, 0), at(row, 1), at(row, 2)];
  return { rotation: [...rowOf(0), ...rowOf(1), ...rowOf(2)], translation: [at(0, 3), at(1, 3), at(2, 3)] };
}

/** The XML or JSON of a scene, which is held whole. */
export async function readSceneText(source: ByteSource, offset = 0, lengthBytes = source.size): Promise<string> {
  if (lengthBytes > MAX_TEXT_BYTES) {
    throw new InputError(`its text is over the limit of ${MAX_TEXT_BYTES >> 20} MiB. Export it as GLB, STL or PLY.`);
  }
  return new TextDecoder().decode(await source.read(offset, lengthBytes));
}

export function remembering<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => made.get(key) ?? (made.set(key, make(key)).get(key) as Value);
}

export function checkPartCount(count: number): void {
  if (count > MAX_PLACED) throw new InputError(`its scene is over the limit of ${MAX_PLACED} parts. Join its objects.`);
}

export interface SceneNode<Key> {
  readonly parentFromNode: Affine;
  readonly shapes: readonly Shape[];
  readonly children: readonly Key[];
}

/** Every instance of every shape under `roots`. Each node is described once, however often it is used. */
export function placeShapes<Key>(
  roots: readonly Key[],
  worldFromScene: Affine,
  describe: (key: Key) => SceneNode<Key>,
): MeshPart[] {
  const nodeOf = remembering(describe);
  const parts: MeshPart[] = [];
  const ancestors = new Set<Key>();
  let placed = 0;
  const place = (key: Key, worldFromParent: Affine): void => {
    if (ancestors.has(key)) throw new InputError("it is damaged: one of its nodes contains itself.");
    const { parentFromNode, shapes, children } = nodeOf(key);
    placed += Math.max(1, shapes.length);
    checkPartCount(placed);
    if (ancestors.size >= MAX_DEPTH)
      throw new InputError(`its nodes are nested deeper than the limit of ${MAX_DEPTH}.`);
    const worldFromShape = compose(worldFromParent, parentFromNode);
    for (const shape of shapes) parts.push({ shape, worldFromShape });
    ancestors.add(key);
    for (const child of children) place(child, worldFromShape);
    ancestors.delete(key);
  };
  for (const root of roots) place(root, worldFromScene);
  return parts;
}
