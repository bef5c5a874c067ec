import { InputError } from "../../../core/errors/input-error.js";
import { norm } from "../../../core/geometry/vector.js";
import type { Cloud } from "../cloud.js";
import { Faces } from "../mesh/faces.js";
import { areaOf, forEachTriangle, lengthOf, type Mesh } from "../mesh/mesh.js";
import { sampleMesh } from "../mesh/sample.js";
import { measureSurface, ROOM_SPACING_M, type Surface } from "../mesh/surface.js";
import type { PlyElement } from "./header.js";

/** A face up to this many steps of the sampling long is shown well enough by its corners. */
const FINE_STEPS = 4;
/** Surface reconstruction closes a scan's gaps with a few large faces. */
const COARSE_SHARE = 0.1;
/** A scan of an object in millimetres has this many vertices, and this many faces across it. */
const [DENSE_VERTICES, DENSE_FACES_ACROSS] = [20_000, 100];
const [ROOM_WIDTH_M, ROOM_AREA_M2] = [2.5, 50];

function isFinerThan(length: number, mesh: Mesh, surface: Surface): boolean {
  let coarseArea = 0;
  forEachTriangle(mesh.parts, (a, b, c) => {
    if (lengthOf(a, b, c) > length) coarseArea += areaOf(a, b, c);
  });
  return coarseArea <= COARSE_SHARE * surface.area;
}

const isRoomSized = ({ area, extent }: Surface): boolean =>
  area >= ROOM_AREA_M2 || extent.filter((width) => width >= ROOM_WIDTH_M).length >= 2;

/** The vertices of a scan are measurements, so they are kept, unless they are only the corners of a place's faces. */
function verticesOrSamples(cloud: Cloud, mesh: Mesh): Cloud {
  // One triangle is no place, however large.
  if (mesh.parts[0].shape.triangles.length <= 3) return cloud;
  const surface = measureSurface(mesh.parts);
  if (isFinerThan(FINE_STEPS * Math.max(ROOM_SPACING_M, surface.spacing), mesh, surface)) return cloud;
  const unsampled = { ...cloud, format: `${cloud.format}, vertices only` };
  if (!isRoomSized(surface)) return unsampled;
  const isDense = cloud.points.length / 3 >= DENSE_VERTICES;
  if (!isDense || !isFinerThan(norm(surface.extent) / DENSE_FACES_ACROSS, mesh, surface))
    return sampleMesh(mesh, surface);
  const advice =
    "Its faces are small for its size, so only its vertices were read. To sample them, save it as OBJ or STL.";
  return { ...unsampled, warnings: [...cloud.warnings, advice] };
}

/** A PLY file's faces. A fault in them leaves the vertices as they are, with a warning. */
export class PlyFaces {
  private faces: Faces | InputError = new Faces();

  add({ name }: PlyElement, corners: readonly number[]): void {
    this.unlessFaulty((faces) => (name === "tristrips" ? faces.addStrip(corners) : faces.addPolygon(corners)));
  }

  /** `cloud` is of the finite ones among `vertices`. */
  finish(cloud: Cloud, vertices: Float64Array): Cloud {
    const result = this.unlessFaulty((faces) =>
      verticesOrSamples(cloud, faces.toMesh(cloud.format, vertices, cloud.warnings)),
    );
    if (!(result instanceof InputError)) return result;
    return { ...cloud, warnings: [...cloud.warnings, `Only its vertices were read, because ${result.message}`] };
  }

  private unlessFaulty<T>(use: (faces: Faces) => T): T | InputError {
    if (this.faces instanceof InputError) return this.faces;
    try {
      return use(this.faces);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return (this.faces = error);
    }
  }
}
