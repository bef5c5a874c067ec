// A depth image with its CameraInfo, as points in the optical frame. REP 104 and REP 118 define the two.
import { InputError } from "../../../core/errors/input-error.js";

export interface DepthImageLayout {
  readonly width: number;
  readonly height: number;
  readonly encoding: string;
  readonly is_bigendian: number;
  readonly step: number;
  readonly data: Uint8Array;
}

export interface CameraInfoLayout {
  readonly width: number;
  readonly height: number;
  readonly distortion_model: string;
  readonly d: ArrayLike<number>;
  readonly k: ArrayLike<number>;
  readonly p: ArrayLike<number>;
  readonly roi: {
    readonly x_offset: number;
    readonly y_offset: number;
    readonly width: number;
    readonly height: number;
  };
}

const BYTES_PER_PIXEL: Partial<Record<string, number>> = { "16UC1": 2, mono16: 2, "32FC1": 4 };
const RADIAL_MODELS = ["plumb_bob", "rational_polynomial"];
const UNDISTORTING_STEPS = 20;
/** In units of the focal length: about a twentieth of a pixel. */
const UNDISTORTED_WITHIN = 1e-4;

/** The direction, as x / z and y / z, that a lens shows at `seenX`, `seenY`. NaN beyond where its model holds. */
function undistorted(seenX: number, seenY: number, d: readonly number[]): [number, number] {
  const [k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0, k4 = 0, k5 = 0, k6 = 0] = d;
  let [x, y] = [seenX, seenY];
  for (let step = 0; step < UNDISTORTING_STEPS; step++) {
    const r2 = x * x + y * y;
    const gain = (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)));
    const missX = seenX - (gain * x + 2 * p1 * x * y + p2 * (r2 + 2 * x * x));
    const missY = seenY - (gain * y + 2 * p2 * x * y + p1 * (r2 + 2 * y * y));
    if (Math.abs(missX) + Math.abs(missY) < UNDISTORTED_WITHIN) return [x, y];
    x += missX / gain;
    y += missY / gain;
  }
  return [NaN, NaN];
}

/** x / z and y / z of each pixel. */
function raysOf({ width, height }: DepthImageLayout, info: CameraInfoLayout, isRectified: boolean): Float32Array {
  const { k, p, roi } = info;
  const [fx, fy, cx, cy] = isRectified && p[0] > 0 ? [p[0], p[5], p[2], p[6]] : [k[0], k[4], k[2], k[5]];
  if (!(fx > 0 && fy > 0 && Number.isFinite(fx + fy + cx + cy)))
    throw new InputError("its CameraInfo has no focal length. Calibrate the camera, or give its driver the file.");
  const [fullWidth, fullHeight] = [roi.width || info.width || width, roi.height || info.height || height];
  const [binX, binY] = [fullWidth / width, fullHeight / height];
  if (Math.abs(binX / binY - 1) > 0.02) {
    const sizes = `the image is ${width} x ${height} and its CameraInfo is for ${fullWidth} x ${fullHeight}`;
    throw new InputError(`${sizes}. Remap camera_info to that of the depth image.`);
  }
  const d = isRectified ? [] : Array.from(info.d);
  const isDistorted = d.some((coefficient) => coefficient !== 0);
  if (isDistorted && !RADIAL_MODELS.includes(info.distortion_model))
    throw new InputError(`the lens model "${info.distortion_model}" is not known here. Give the rectified image.`);
  const rays = new Float32Array(2 * width * height);
  for (let row = 0, at = 0; row < height; row++) {
    const y = (roi.y_offset + (row + 0.5) * binY - 0.5 - cy) / fy;
    for (let column = 0; column < width; column++, at += 2) {
      const x = (roi.x_offset + (column + 0.5) * binX - 0.5 - cx) / fx;
      rays.set(isDistorted ? undistorted(x, y, d) : [x, y], at);
    }
  }
  return rays;
}

/** As image_transport has it, a rectified image says so in its name. */
export const isRectifiedTopic = (name: string): boolean => /rect[^/]*(\/compressed(Depth)?)?$/.test(name);

/** Keeps its table of rays for as long as the camera's calibration stays the same. */
export class DepthCamera {
  private table?: { key: string; rays: Float32Array };

  /** A rectified image is read by the projection matrix, and any other by the lens's own model. */
  constructor(private readonly isRectified: boolean) {}

  /** In metres, without the pixels that have no depth. */
  pointsOf(image: DepthImageLayout, info: CameraInfoLayout): Float32Array {
    const { width, height, encoding, data } = image;
    const bytes = Object.hasOwn(BYTES_PER_PIXEL, encoding) ? BYTES_PER_PIXEL[encoding] : undefined;
    if (!bytes) throw new InputError(`the image is ${encoding}, and depth is 16UC1 or 32FC1. Name the depth topic.`);
    const step = Math.max(image.step, width * bytes);
    if (width * height === 0) return new Float32Array(0);
    if (data.length < step * (height - 1) + width * bytes)
      throw new InputError(`the image has ${data.length} bytes, too few for ${width} x ${height} pixels.`);
    const lens = [info.d, info.k, info.p].map((numbers) => Array.from(numbers));
    const key = JSON.stringify([width, height, info.width, info.height, info.roi, info.distortion_model, lens]);
    if (this.table?.key !== key) this.table = { key, rays: raysOf(image, info, this.isRectified) };

    const { rays } = this.table;
    const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
    const isLittle = !image.is_bigendian;
    const points = new Float32Array(3 * width * height);
    let length = 0;
    for (let row = 0, ray = 0; row < height; row++) {
      for (let column = 0, at = row * step; column < width; column++, at += bytes, ray += 2) {
        // Some drivers send the greatest number for a saturated pixel.
        const z = bytes === 2 ? (view.getUint16(at, isLittle) % 0xffff) / 1000 : view.getFloat32(at, isLittle);
        if (!(z > 0 && z < Infinity) || Number.isNaN(rays[ray])) continue;
        points[length++] = z * rays[ray];
        points[length++] = z * rays[ray + 1];
        points[length++] = z;
      }
    }
    return points.subarray(0, length);
  }
}
