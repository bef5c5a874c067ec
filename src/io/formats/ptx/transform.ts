import { InputError } from "../../../core/errors/input-error.js";
import { type Pose, poseFromMatrix } from "../../../core/geometry/pose.js";
import { multiply, NO_ROTATION, transpose } from "../../../core/geometry/rotation.js";
import { cross, dot, mapAxes } from "../../../core/geometry/vector.js";

type Matrix = readonly (readonly number[])[];

const isAffine = (matrix: Matrix): boolean => matrix[3].every((value, at) => Math.abs(value - Number(at === 3)) < 1e-6);

/** PTX multiplies a row vector by the matrix, so the translation is its last row. */
export function readTransform(rows: Matrix, lastLine: number): { cloudFromScan: Pose; doubt?: string } {
  const subject = `transform that ends at line ${lastLine}`;
  const columns = rows.map((_, column) => rows.map((row) => row[column]));
  const matrix = [columns, rows].find(isAffine);
  if (!matrix) throw new InputError(`the ${subject} is damaged: its last column is not 0, 0, 0, 1.`);
  const [a, b, c] = matrix.map((row) => mapAxes((axis) => row[axis]));
  const volume = dot(a, cross(b, c));
  if (volume === 0) throw new InputError(`the ${subject} is damaged: it would flatten the scan.`);
  const cloudFromScan = poseFromMatrix(matrix);
  const square = multiply(cloudFromScan.rotation, transpose(cloudFromScan.rotation));
  if (volume < 0 || square.some((value, at) => Math.abs(value - NO_ROTATION[at]) > 0.01)) {
    return { cloudFromScan, doubt: `The ${subject} scales, shears or mirrors its scan. It was applied as it is.` };
  }
  if (matrix === columns) return { cloudFromScan };
  return { cloudFromScan, doubt: `The ${subject} has its translation in the last column, so it was transposed.` };
}
