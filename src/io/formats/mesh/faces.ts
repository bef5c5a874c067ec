import { InputError } from "../../../core/errors/input-error.js";
import { firstIndices, IndexList } from "./index-list.js";
import { checkTriangleCount, type Mesh, type Shape, unmoved } from "./mesh.js";
import { cornersOf, triangulate } from "./polygon.js";

type Indices = ArrayLike<number>;

/** Gathers faces by their vertices' indices. Polygons are cut up last, since a file may give the vertices later. */
export class Faces {
  private readonly triangles = new IndexList();
  private readonly polygonCorners = new IndexList();
  private readonly polygonEnds = new IndexList();
  private readonly holeStarts = new Map<number, readonly number[]>();
  private readonly points = new IndexList();
  private highestIndex = -1;

  private checked(index: number): number {
    if (!Number.isInteger(index) || index < 0) throw new InputError(`it is damaged: a face has the index ${index}.`);
    this.highestIndex = Math.max(this.highestIndex, index);
    return index;
  }

  addTriangle(a: number, b: number, c: number): void {
    checkTriangleCount(this.triangles.length / 3 + 1);
    this.triangles.push(this.checked(a));
    this.triangles.push(this.checked(b));
    this.triangles.push(this.checked(c));
  }

  addTriangles(corners: Indices): void {
    if (corners.length % 3 !== 0) throw new InputError(`it is damaged: ${corners.length} corners make no triangles.`);
    for (let i = 0; i < corners.length; i += 3) this.addTriangle(corners[i], corners[i + 1], corners[i + 2]);
  }

  /** Each of `holeStarts` is the place in `corners` where the outline of a hole begins. */
  addPolygon(corners: Indices, holeStarts?: readonly number[]): void {
    if (corners.length < 3) return;
    if (corners.length === 3) return this.addTriangles(corners);
    checkTriangleCount(this.polygonCorners.length / 2);
    if (holeStarts) this.holeStarts.set(this.polygonEnds.length, holeStarts);
    for (let i = 0; i < corners.length; i++) this.polygonCorners.push(this.checked(corners[i]));
    this.polygonEnds.push(this.polygonCorners.length);
  }

  /** An index of -1 starts a new strip. */
  addStrip(corners: Indices): void {
    for (let i = 2; i < corners.length; i++) {
      const [a, b, c] = [corners[i - 2], corners[i - 1], corners[i]];
      if (a !== -1 && b !== -1 && c !== -1) this.addTriangle(a, b, c);
    }
  }

  addFan(corners: Indices): void {
    for (let i = 2; i < corners.length; i++) this.addTriangle(corners[0], corners[i - 1], corners[i]);
  }

  addPoints(indices: Indices): void {
    for (let i = 0; i < indices.length; i++) this.points.push(this.checked(indices[i]));
  }

  /** Called once. */
  toShape(vertices: Float64Array): Shape {
    const [needed, count] = [this.highestIndex + 1, vertices.length / 3];
    if (needed > count) {
      throw new InputError(`it is cut short or damaged: its faces need ${needed} vertices, but it has ${count}.`);
    }
    const all = this.polygonCorners.values;
    this.polygonEnds.values.forEach((end, polygon, ends) => {
      const indices = all.subarray(polygon > 0 ? ends[polygon - 1] : 0, end);
      const places = triangulate(cornersOf(vertices, indices), this.holeStarts.get(polygon) ?? []);
      for (const place of places) this.triangles.push(indices[place]);
    });
    return { vertices, triangles: this.triangles.values, points: this.points.values };
  }

  /** For a file with one list of vertices. Where most are in no face it is a cloud, and they are its points. */
  toMesh(format: string, vertices: Float64Array, warnings: readonly string[] = []): Mesh {
    const shape = this.toShape(vertices);
    const isUsed = new Uint8Array(vertices.length / 3);
    for (const list of [shape.triangles, shape.points, this.polygonCorners.values]) {
      for (let i = 0; i < list.length; i++) isUsed[list[i]] = 1;
    }
    const loose = firstIndices(isUsed.length).filter((index) => !isUsed[index]);
    if (2 * loose.length > isUsed.length) this.addPoints(loose);
    const fate = 2 * loose.length > isUsed.length ? "were read as points" : "were left out";
    const isMixed = loose.length > 0 && shape.triangles.length > 0;
    const note = isMixed ? [`${loose.length} of its ${isUsed.length} vertices are in no face, and ${fate}.`] : [];
    const points = shape.triangles.length > 0 ? this.points.values : firstIndices(isUsed.length);
    return { format, parts: unmoved({ ...shape, points }), warnings: [...warnings, ...note] };
  }
}
