import { InputError } from "../../../core/errors/input-error.js";
import type { Cloud } from "../cloud.js";
import { PointCollector } from "../point-collector.js";
import { addLatticePoints } from "./lattice.js";
import { forEachTriangle, type Mesh, vertexOf } from "./mesh.js";
import { measureSurface, type Surface } from "./surface.js";

const COARSE_SPACING_M = 0.5;
/** A model that seems wider is in millimetres, where the same steps are fine. */
const MAX_SITE_WIDTH_M = 3000;

/** Even points on a mesh's faces, and the points that it holds as such. */
export function sampleMesh(
  mesh: Mesh,
  { area, extent, outermost, spacing }: Surface = measureSurface(mesh.parts),
): Cloud {
  const points = new PointCollector();
  mesh.warnings.forEach((warning) => points.warn(warning));
  for (const part of mesh.parts) {
    for (const index of part.shape.points) points.add(...vertexOf(part, index));
  }
  // These give the cloud the model's own bounds.
  for (const vertex of outermost) points.add(...vertex);
  const unusable = forEachTriangle(mesh.parts, (a, b, c) => {
    if (area > 0) addLatticePoints(a, b, c, spacing, points);
  });
  if (unusable > 0) points.warn(`${unusable} of its triangles have a corner that is not finite, and were left out.`);
  if (points.count === 0)
    throw new InputError(["it is a mesh without faces or points.", ...points.finish("").warnings].join(" "));
  if (spacing > COARSE_SPACING_M && Math.max(...extent) < MAX_SITE_WIDTH_M) {
    points.warn(
      `If it is in metres, its faces cover ${Math.round(area)} m² and were sampled only every ${spacing} m. ` +
        "For finer steps, cut away what the robot never sees, such as a wide ground plane.",
    );
  }
  return points.finish(area > 0 ? `${mesh.format}, faces sampled every ${spacing} m` : mesh.format);
}
