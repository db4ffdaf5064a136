// Counts the footprints over each pixel of a grid.
//
// An edge adds its footprint's weight where it enters a row of pixels and takes it away where it
// leaves, so a running sum along the row gives the depth. The work grows with the footprints'
// outlines and not their areas, so a deep pile costs little more than a shallow one.

/** Depth is counted in these parts of one, so that an edge may cover part of a pixel. */
export const PARTS = 16;

/** It is the pen to which a camera traces. */
export class Raster {
  #weight = 1;
  /** For each row, how much the depth at its left end differs from that of the row above. */
  #leftSteps;
  /** Where edges cross rows, while those of a union are being gathered. */
  #crossings = null;
  #startX = 0;
  #startY = 0;
  #x = 0;
  #y = 0;

  /** @param coarseness how many of the camera's pixels a side of one of these spans */
  constructor(camera, coarseness) {
    this.coarseness = coarseness;
    this.width = Math.ceil(camera.width / coarseness);
    this.height = Math.ceil(camera.height / coarseness);
    /** The length of a row of sums, which has room for a step past the last pixel. */
    this.stride = this.width + 2;
    /** The depth of each pixel, in parts. */
    this.sums = new Int32Array(this.stride * this.height);
    this.#leftSteps = new Int32Array(this.height + 1);
  }

  /** @param shapes footprints, or cells that each have a `count` */
  count(camera, shapes) {
    const { sums, stride, width, height } = this;
    sums.fill(0);
    this.#leftSteps.fill(0);
    for (const shape of shapes) {
      this.#weight = shape.count ?? 1;
      if (shape.geometry.type === "GeometryCollection") this.#addUnion(camera, shape);
      else camera.trace(shape, this, shape.count === undefined);
    }
    for (let row = 0, left = 0; row < height; row++) {
      left += this.#leftSteps[row] * PARTS;
      for (let at = row * stride, end = at + width, sum = left; at < end; at++) {
        sums[at] = sum = (sum + sums[at]) | 0;
      }
    }
  }

  /** Returns the depth at a pixel of the camera's. */
  at([x, y]) {
    const [column, row] = [x, y].map((place) => Math.floor(place / this.coarseness));
    return Math.round((this.sums[row * this.stride + column] ?? 0) / PARTS);
  }

  /** Returns how many pixels have each depth, from none to the greatest. */
  histogram() {
    const { sums, stride, width, height } = this;
    const pixels = new Map();
    for (let row = 0; row < height; row++) {
      // Neighbours mostly have one depth, so they are counted in runs.
      for (let at = row * stride, end = at + width, start = at; at < end; at++) {
        if (at + 1 < end && sums[at + 1] === sums[start]) continue;
        const depth = Math.max(0, Math.round(sums[start] / PARTS));
        pixels.set(depth, (pixels.get(depth) ?? 0) + at + 1 - start);
        start = at + 1;
      }
    }
    return d3.range(d3.max(pixels.keys()) + 1).map((depth) => pixels.get(depth) ?? 0);
  }

  moveTo(x, y) {
    this.#startX = x;
    this.#startY = y;
    this.#x = x / this.coarseness;
    this.#y = y / this.coarseness;
  }

  lineTo(toX, toY) {
    const [fromX, fromY] = [this.#x, this.#y];
    const x = (this.#x = toX / this.coarseness);
    const y = (this.#y = toY / this.coarseness);
    const { width, height } = this;
    const first = Math.max(0, Math.ceil(Math.min(y, fromY) - 0.5));
    const end = Math.min(height, Math.ceil(Math.max(y, fromY) - 0.5));
    if (first >= end) return;
    const weight = y > fromY ? this.#weight : -this.#weight;
    if (!this.#crossings && Math.max(x, fromX) <= 0) {
      this.#leftSteps[first] += weight;
      this.#leftSteps[end] -= weight;
    } else if (this.#crossings || Math.min(x, fromX) < width) {
      const slope = (x - fromX) / (y - fromY);
      for (let row = first; row < end; row++) {
        const place = Math.max(0, Math.min(width, x + slope * (row + 0.5 - y)));
        if (this.#crossings) this.#crossings.push({ row, place, weight });
        else this.#step(row, place, weight);
      }
    }
  }

  closePath() {
    this.lineTo(this.#startX, this.#startY);
  }

  #step(row, place, weight) {
    const column = place | 0;
    const spill = ((place - column) * PARTS + 0.5) | 0;
    const at = row * this.stride + column;
    this.sums[at] += weight * (PARTS - spill);
    this.sums[at + 1] += weight * spill;
  }

  /** The pieces of one region may overlap, so only the edges of their union count. */
  #addUnion(camera, shape) {
    const crossings = (this.#crossings = []);
    camera.trace(shape, this);
    this.#crossings = null;
    crossings.sort((a, b) => a.row - b.row || a.place - b.place);
    let inside = 0;
    for (const { row, place, weight } of crossings) {
      this.#step(row, place, (inside + weight > 0) - (inside > 0));
      inside += weight;
    }
  }
}
