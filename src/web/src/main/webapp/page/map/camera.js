// Projects the sky onto a canvas, as seen from inside: north is up and east is left. One projection
// serves every scale: Hammer-Aitoff about the centre of the view, which keeps areas everywhere, keeps
// shapes near its centre, and has room for the whole sky.
import { dot, RADIANS, separation, toPosition, toVector } from "./sphere.js";

/** Past this radius in degrees, a polygon's edges are always drawn as curves. */
const LARGE = 4;
/** The radius in pixels of the mark for a footprint that is too small to see. */
const SPECK = 1.5;

function hammer(longitude, latitude) {
  const stretch = Math.sqrt(2 / (1 + Math.cos(latitude) * Math.cos(longitude / 2)));
  return [2 * stretch * Math.cos(latitude) * Math.sin(longitude / 2), stretch * Math.sin(latitude)];
}

/** Returns the field of view, in degrees across the shorter side, at which a canvas holds the sky. */
export function wholeSky(width, height) {
  const tall = (2 * Math.SQRT2) / RADIANS;
  return 1.06 * Math.min(width, height) * Math.max(tall / height, (2 * tall) / width);
}

export class Camera {
  /** @param scale pixels for each radian at the centre */
  constructor(context, width, height, center, scale) {
    Object.assign(this, { context, width, height, center, scale });
    this.ahead = toVector(center);
    this.right = toVector([center[0] - 90, 0]);
    this.up = toVector([center[0], center[1] + 90]);
    const corner = this.positionAt([0, 0]);
    /** The degrees from the centre to a corner of the canvas; 180 if the sky's edge is in view. */
    this.reach = corner ? separation(toVector(corner), this.ahead) : 180;
    this.projection = d3
      .geoProjection(hammer)
      .reflectX(true)
      .rotate([-center[0], -center[1]])
      .translate([width / 2, height / 2])
      .scale(scale)
      .precision(0.3)
      .clipExtent([
        [-8, -8],
        [width + 8, height + 8],
      ]);
    this.path = d3.geoPath(this.projection, context);
  }

  /** Returns how many pixels an angle takes at the centre. */
  pixels(degrees) {
    return degrees * RADIANS * this.scale;
  }

  /** Does what `hammer` does, from a unit vector and with no trigonometry. */
  project(vector) {
    const ahead = dot(vector, this.ahead);
    const right = dot(vector, this.right);
    const level = Math.sqrt(ahead * ahead + right * right);
    // These are cos(latitude) times the cosine, and the sine, of half the longitude.
    const near = Math.sqrt((level * (level + ahead)) / 2);
    const side =
      ahead > 0
        ? (right * level) / (2 * near)
        : (right < 0 ? -1 : 1) * Math.sqrt((level * (level - ahead)) / 2);
    const stretch = this.scale * Math.sqrt(2 / (1 + near));
    return [this.width / 2 + 2 * stretch * side, this.height / 2 - stretch * dot(vector, this.up)];
  }

  /** Returns the position at a pixel, or null if it is off the sky. */
  positionAt([x, y]) {
    const across = (x - this.width / 2) / this.scale;
    const above = (this.height / 2 - y) / this.scale;
    const square = 1 - (across / 4) ** 2 - (above / 2) ** 2;
    if (square <= 0.5) return null;
    const [near, side] = [2 * square - 1, (Math.sqrt(square) * across) / 2];
    const level = Math.hypot(near, side);
    const ahead = (near * near - side * side) / level;
    const right = (2 * near * side) / level;
    const up = Math.sqrt(square) * above;
    return toPosition(
      this.ahead.map((a, i) => a * ahead + this.right[i] * right + this.up[i] * up),
    );
  }

  /**
   * Sends a footprint's outline to a pen, if it may be in view. Every outline turns the same way.
   *
   * @param pen has `moveTo`, `lineTo` and `closePath`, as a canvas does
   * @param enlarge whether one that is too small to see becomes a speck
   */
  trace({ middle, radius, vertices, geometry }, pen = this.context, enlarge = true) {
    const ahead = dot(middle, this.ahead);
    if (this.reach + radius < 180 && ahead < Math.cos((this.reach + radius) * RADIANS)) return;
    const angle = radius * RADIANS;
    const size = angle * this.scale;
    const clearOfSeam = ahead > angle || Math.abs(dot(middle, this.right)) > angle;
    if (enlarge && size < SPECK) {
      const [x, y] = this.project(middle);
      pen.moveTo(x - SPECK, y - SPECK);
      pen.lineTo(x - SPECK, y + SPECK);
      pen.lineTo(x + SPECK, y + SPECK);
      pen.lineTo(x + SPECK, y - SPECK);
      pen.closePath();
    } else if (vertices && clearOfSeam && radius < LARGE && size * angle * angle < 4) {
      // Straight edges are within a pixel of the true ones here, and many times quicker.
      const first = this.project(vertices[0]);
      pen.moveTo(first[0], first[1]);
      for (let i = vertices.length - 1; i > 0; i--) {
        const corner = this.project(vertices[i]);
        pen.lineTo(corner[0], corner[1]);
      }
      pen.closePath();
    } else {
      d3.geoPath(this.projection, pen)(geometry);
    }
  }
}
