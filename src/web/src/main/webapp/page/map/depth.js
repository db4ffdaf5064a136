// Shades the map by how many footprints lie over each pixel.
import { PARTS, Raster } from "./raster.js";

const SHADES = 256;
/** If counting takes more milliseconds than this, a moving map is counted in coarser pixels. */
const QUICK = 4;

/** A ramp gives the colour for a fraction of the way from the least depth to the greatest. */
export const BRIGHT = (fraction) => d3.interpolateViridis(0.22 + 0.74 * fraction);
export const DIM = d3.interpolateRgb("#151b2d", "#333b52");

export class DepthImage {
  /** The depths that have the ramp's first, middle and last colours. */
  scale = { least: 0, middle: 0, most: 0 };
  #canvas = document.createElement("canvas");
  #raster = null;
  #image = null;
  #palette = new Uint32Array(1);
  #isQuick = true;

  constructor(ramp) {
    this.ramp = ramp;
  }

  /**
   * @param shapes footprints, or cells that each have a `count`
   * @param atRest whether the view has stopped, so that the colours are fitted to what is in it
   */
  draw(camera, shapes, atRest) {
    const raster = this.#fit(camera, atRest || this.#isQuick ? 1 : 2);
    const start = performance.now();
    raster.count(camera, shapes);
    if (atRest) {
      this.#isQuick = performance.now() - start < QUICK;
      this.scale = scaleFor(raster.histogram());
      this.#palette = palette(this.ramp, this.scale);
    }
    if (!shapes.length) return;
    const { sums, stride, width, height, coarseness } = raster;
    const pixels = new Uint32Array(this.#image.data.buffer);
    const colours = this.#palette;
    const top = colours.length - 1;
    for (let row = 0, pixel = 0; row < height; row++) {
      for (let at = row * stride, end = at + width; at < end; at++) {
        const sum = sums[at];
        pixels[pixel++] = sum > 0 ? colours[sum < top ? sum : top] : 0;
      }
    }
    this.#canvas.getContext("2d").putImageData(this.#image, 0, 0);
    camera.context.imageSmoothingEnabled = coarseness === 1;
    camera.context.drawImage(this.#canvas, 0, 0, width * coarseness, height * coarseness);
  }

  /** Returns the depth at a pixel of the last drawing. */
  at(pixel) {
    return this.#raster?.at(pixel) ?? 0;
  }

  #fit(camera, coarseness) {
    const [width, height] = [camera.width, camera.height].map((side) =>
      Math.ceil(side / coarseness),
    );
    if (this.#raster?.width !== width || this.#raster.height !== height) {
      this.#raster = new Raster(camera, coarseness);
      this.#image = new ImageData(width, height);
      Object.assign(this.#canvas, { width, height });
    }
    return this.#raster;
  }
}

/**
 * Gives the median depth the middle colour, so that both an even survey and one with deep fields
 * show their structure. The ramp spans at least a factor of two, or it would show only noise.
 *
 * @param histogram how many pixels have each depth
 */
function scaleFor(histogram) {
  const most = histogram.length - 1;
  const shallowest = histogram.findIndex((pixels) => pixels > 0);
  const least = Math.max(1, Math.min(shallowest, Math.floor(most / 2)));
  const covered = d3.cumsum(histogram.slice(1));
  const median = 1 + d3.bisectLeft(covered, covered.at(-1) / 2);
  return { least, most, middle: Math.max(least + 1, Math.min(most - 1, median)) };
}

/** Finds the colour of every sum. A pixel that is only partly covered is partly clear. */
function palette(ramp, { least, middle, most }) {
  const colours = d3.quantize(ramp, SHADES).map((colour) => d3.rgb(colour));
  const top = Math.max(middle + 1, most);
  const shade = d3.scaleLinear([least, middle, top], [0, SHADES / 2, SHADES - 1]).clamp(true);
  const bytes = new Uint8ClampedArray(4 * (top * PARTS + 1));
  for (let sum = 1; sum <= top * PARTS; sum++) {
    const { r, g, b } = colours[Math.round(shade(sum / PARTS))];
    bytes.set([r, g, b, (255 * sum) / PARTS], 4 * sum);
  }
  return new Uint32Array(bytes.buffer);
}
