// Projects the sky onto a canvas, as seen from inside: north is up and east is left.
import { dot, RADIANS, separation, toPosition, toVector } from "./sphere.js";

/** Below this radius in degrees, straight lines between a polygon's corners are close enough. */
const SMALL = 2;

export class Camera {
  /** @param scale pixels for each radian at the centre, which is also the radius of the globe */
  constructor(context, width, height, center, scale) {
    Object.assign(this, { context, width, height, center, scale });
    this.ahead = toVector(center);
    this.right = toVector([center[0] - 90, 0]);
    this.up = toVector([center[0], center[1] + 90]);
    /** The degrees from the centre to a corner of the canvas, or to the limb. */
    this.reach = Math.asin(Math.min(1, Math.hypot(width, height) / 2 / scale)) / RADIANS;
    const projection = d3
      .geoOrthographic()
      .reflectX(true)
      .rotate([-center[0], -center[1]])
      .translate([width / 2, height / 2])
      .scale(scale)
      .precision(0.3)
      .clipExtent([
        [-8, -8],
        [width + 8, height + 8],
      ]);
    this.path = d3.geoPath(projection, context);
  }

  /** Returns how many pixels an angle takes at the centre. */
  pixels(degrees) {
    return degrees * RADIANS * this.scale;
  }

  project(vector) {
    return [
      this.width / 2 + this.scale * dot(vector, this.right),
      this.height / 2 - this.scale * dot(vector, this.up),
    ];
  }

  /** Returns the position at a pixel, or null if it is off the globe. */
  positionAt([x, y]) {
    const across = (x - this.width / 2) / this.scale;
    const above = (this.height / 2 - y) / this.scale;
    const depth = Math.sqrt(1 - across * across - above * above);
    if (Number.isNaN(depth)) return null;
    return toPosition(
      this.ahead.map((a, i) => a * depth + this.right[i] * across + this.up[i] * above),
    );
  }

  faces(vector) {
    return dot(vector, this.ahead) > 0;
  }

  /** Starts a path along a footprint's outline, and tells whether any of it may be in view. */
  trace({ middle, radius, vertices, geometry }) {
    const away = separation(middle, this.ahead);
    if (radius < 90 && away - radius > this.reach) return false;
    const { context } = this;
    context.beginPath();
    if (this.pixels(radius) < 1.2) {
      context.arc(...this.project(middle), 1.2, 0, 2 * Math.PI);
    } else if (vertices && radius < SMALL && away + radius < 90) {
      for (const vertex of vertices) context.lineTo(...this.project(vertex));
      context.closePath();
    } else {
      this.path(geometry);
    }
    return true;
  }
}
