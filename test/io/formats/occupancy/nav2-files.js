import { bytes } from "../sample-files.js";

const GREY_OF_PERCENT = { 0: 254, 100: 0, [-1]: 205 };

/** A simulated grid as Nav2's map saver writes it: `name`.yaml and `name`.pgm. */
export function nav2Files(name, { width, height, resolutionM, mapFromGrid, cells }, negate = 0) {
  const greys = Uint8Array.from(cells, (_, pixel) => {
    const row = height - 1 - Math.floor(pixel / width);
    return GREY_OF_PERCENT[cells[row * width + (pixel % width)]];
  });
  return {
    [`${name}.pgm`]: bytes(`P5\n${width} ${height}\n255\n`, greys),
    [`${name}.yaml`]:
      `image: ${name}.pgm\nmode: trinary\nresolution: ${resolutionM}\norigin: [${mapFromGrid.translation}]\n` +
      `negate: ${negate}\noccupied_thresh: 0.65\nfree_thresh: 0.25\n`,
  };
}
