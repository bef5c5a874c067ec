// A depth image that image_transport has packed as PNG, by its `compressedDepth` or its `compressed` plugin.
import { InputError, messageOf } from "../../../core/errors/input-error.js";
import { textOf, viewOf } from "../bytes/byte-source.js";
import type { DepthImageLayout } from "./depth-image.js";

export interface PackedImageLayout {
  /** Such as `32FC1; compressedDepth png`. */
  readonly format: string;
  readonly data: Uint8Array;
}

/** Of `compressedDepth`: a tag, and the two numbers by which floats were turned into inverse depths. */
const PREFIX_BYTES = 12;
/** Up to the end of the PNG's header. */
const PNG_HEAD_BYTES = 33;
const MAX_PIXELS = 1 << 24;

function checkHead(png: Uint8Array): void {
  if (png.length < PNG_HEAD_BYTES || textOf(png.subarray(0, 4)) !== "\x89PNG")
    throw new InputError("the packed depth image holds no PNG.");
  const [width, height] = [16, 20].map((at) => viewOf(png).getUint32(at));
  const [bits, colourType] = png.subarray(24);
  if (bits !== 16 || colourType !== 0) throw new InputError("the depth image's PNG is not 16-bit grey.");
  if (width * height > MAX_PIXELS)
    throw new InputError(`the depth image has ${width} x ${height} pixels, and the limit is ${MAX_PIXELS}.`);
}

export async function loadDepthUnpacker(): Promise<(packed: PackedImageLayout) => DepthImageLayout> {
  const { PNG } = await import("pngjs");
  function greysOf(png: Uint8Array): { width: number; height: number; greys: Uint16Array } {
    checkHead(png);
    try {
      const { width, height, data } = PNG.sync.read(Buffer.from(png), { skipRescale: true });
      const greys = new Uint16Array(width * height);
      for (let i = 0; i < greys.length; i++) greys[i] = data[4 * i];
      return { width, height, greys };
    } catch (error) {
      throw new InputError(`the depth image's PNG is damaged: ${messageOf(error)}.`, { cause: error });
    }
  }

  return ({ format, data }) => {
    const [hasPrefix, isFloat] = [format.includes("compressedDepth"), format.startsWith("32FC1")];
    if (isFloat && !hasPrefix) throw new InputError("a plain PNG cannot hold 32FC1 depth. Record compressedDepth.");
    const { width, height, greys } = greysOf(data.subarray(hasPrefix ? PREFIX_BYTES : 0));
    const [gain, bias] = [4, 8].map((at) => viewOf(data).getFloat32(at, true));
    const depths = isFloat ? Float32Array.from(greys).map((grey) => (grey ? gain / (grey - bias) : NaN)) : greys;
    const layout = { width, height, step: width * depths.BYTES_PER_ELEMENT, is_bigendian: 0 };
    return { ...layout, encoding: isFloat ? "32FC1" : "16UC1", data: new Uint8Array(depths.buffer) };
  };
}
