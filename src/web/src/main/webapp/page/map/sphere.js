// Positions and regions on the celestial sphere. A position is [ra, dec] in degrees.

export const RADIANS = Math.PI / 180;

export const wrap = (ra) => ((ra % 360) + 360) % 360;

export const GALACTIC_POLE = [192.85948, 27.12825];
export const GALACTIC_CENTRE = [266.40499, -28.93617];

export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a, b) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

export function toVector([ra, dec]) {
  const across = Math.cos(dec * RADIANS);
  return [
    across * Math.cos(ra * RADIANS),
    across * Math.sin(ra * RADIANS),
    Math.sin(dec * RADIANS),
  ];
}

export function toPosition([x, y, z]) {
  return [wrap(Math.atan2(y, x) / RADIANS), Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}

/** Returns a position's Galactic longitude and latitude. */
export function galactic(position) {
  const [x, z] = [GALACTIC_CENTRE, GALACTIC_POLE].map(toVector);
  return toPosition([x, cross(z, x), z].map((axis) => dot(axis, toVector(position))));
}

/** Returns the angle between two unit vectors, in degrees. */
export function separation(a, b) {
  const chord = Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  return (2 * Math.asin(Math.min(1, chord / 2))) / RADIANS;
}

/** Returns the middle of some unit vectors, and the radius about it that holds them all. */
export function enclose(vectors) {
  const middle = toVector(toPosition([0, 1, 2].map((axis) => d3.sum(vectors, (v) => v[axis]))));
  return { middle, radius: d3.max(vectors, (vector) => separation(middle, vector)) };
}

/** Returns the middle of some footprints, and the radius about it that holds them all. None have no one place. */
export function extent(footprints) {
  if (!footprints.length) return WHOLE_SKY;
  const { middle } = enclose(footprints.map((shape) => shape.middle));
  return {
    middle,
    radius: d3.max(footprints, (shape) => separation(middle, shape.middle) + shape.radius),
  };
}

/** Makes a footprint, which the map can draw, from corners that go counter-clockwise. */
export function polygon(corners) {
  const vertices = corners.map(toVector);
  // d3 takes the inside of a ring to be on its right.
  const ring = [...corners, corners[0]].reverse();
  return { ...enclose(vertices), vertices, geometry: { type: "Polygon", coordinates: [ring] } };
}

/** Stands for a footprint where only its place matters. */
export const spot = (position, radius = 0) => ({ middle: toVector(position), radius });

export const WHOLE_SKY = spot([0, 0], 180);

export function circle(center, radius) {
  const geometry =
    radius >= 180
      ? { type: "Sphere" }
      : d3.geoCircle().center(center).radius(radius).precision(3)();
  return { middle: toVector(center), radius, geometry };
}

export function range(west, east, south, north) {
  const width = east >= west ? east - west : east - west + 360;
  if (width >= 360) {
    const rings = [circle([0, 90], 90 - south), circle([0, -90], 90 + north)].flatMap(
      (cap) => cap.geometry.coordinates ?? [],
    );
    const geometry = rings.length ? { type: "Polygon", coordinates: rings } : { type: "Sphere" };
    const pole = north + south >= 0 ? 1 : -1;
    return { middle: [0, 0, pole], radius: pole > 0 ? 90 - south : 90 + north, geometry };
  }
  // Its north and south edges are not great circles, so they are drawn in short steps.
  const steps = 8 + Math.ceil(width);
  const parallel = (dec) =>
    d3.range(Math.abs(dec) === 90 ? 1 : steps + 1).map((i) => [west + (width * i) / steps, dec]);
  const middle = (south + north) / 2;
  const outline = [
    ...parallel(south),
    [east, middle],
    ...parallel(north).reverse(),
    [west, middle],
  ];
  const shape = polygon(outline);
  return { ...shape, radius: shape.radius > 90 ? 180 : shape.radius };
}

/** Reads two numbers of degrees, or hours and degrees in sexagesimal. Returns null for other text. */
export function parsePosition(text) {
  const plain = text.replaceAll("−", "-").toLowerCase();
  if (/[^\d\s.,;:+hmsd°'"′″-]/.test(plain)) return null;
  const words = plain.match(/[+-]?[\d.]+/g) ?? [];
  if (![2, 4, 6].includes(words.length)) return null;
  const halves = [words.slice(0, words.length / 2), words.slice(words.length / 2)];
  if (halves.some((parts) => parts.slice(1).some((part) => !/^[\d.]/.test(part) || part >= 60))) {
    return null;
  }
  const [first, dec] = halves.map((parts) => {
    const size = parts.reduce((sum, part, i) => sum + Math.abs(part) / 60 ** i, 0);
    return parts[0].startsWith("-") ? -size : size;
  });
  const inHours = plain.includes("h") || (words.length > 2 && !/^\s*\d+\s*[d°]/.test(plain));
  const ra = inHours ? first * 15 : first;
  return Math.abs(ra) <= 360 && Math.abs(dec) <= 90 ? [wrap(ra), dec] : null;
}

export const rounded = (degrees, decimals = 5) => Number(degrees.toFixed(decimals));

export function sexagesimal([ra, dec]) {
  const split = (units, perSecond) => {
    const seconds = ((units % (60 * perSecond)) / perSecond).toFixed(Math.log10(perSecond));
    const whole = [
      Math.floor(units / (3600 * perSecond)),
      Math.floor(units / (60 * perSecond)) % 60,
    ];
    return [...whole, seconds].map((part) => (part < 10 ? `0${part}` : part)).join(":");
  };
  const hours = split(Math.round(ra * 24_000) % 8_640_000, 100);
  return `${hours} ${dec < 0 ? "−" : "+"}${split(Math.round(Math.abs(dec) * 36_000), 10)}`;
}

export function angleText(degrees) {
  const [value, unit] =
    degrees >= 1 ? [degrees, "°"] : degrees >= 1 / 60 ? [degrees * 60, "′"] : [degrees * 3600, "″"];
  return Number(value.toPrecision(3)) + unit;
}
