// Turns the text of a region into a footprint, which the map can draw.
import {
  circle,
  cross,
  dot,
  enclose,
  polygon,
  RADIANS,
  range,
  toPosition,
  toVector,
} from "./sphere.js";

/** How many straight sides stand for a whole curve. */
const SIDES = 72;

const steps = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const mix = (a, ofA, b, ofB) => a.map((x, i) => x * ofA + b[i] * ofB);
const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));

/** Makes a footprint from the `pos` of a region, or from STC-S. */
export function footprint(text) {
  const words = text.toUpperCase().match(/[()]|[^\s()]+/g);
  const region = parse(words.filter((word) => word !== "ICRS").reverse());
  const { shape, numbers } = region;
  if (shape === "POSITION") return circle(numbers, 0);
  if (shape === "POLYGON") return polygon(counterClockwise(pairs(numbers)));
  if (shape === "CIRCLE") return circle(numbers.slice(0, 2), numbers[2]);
  if (shape === "RANGE") return range(...numbers);
  return together(convexPieces(region).map((piece) => polygon(piece.map(toPosition))));
}

/** Returns the footprints of the regions in a row of an answer. */
export function footprintsOf(row) {
  return Object.values(row)
    .filter((value) => value?.pos)
    .map((region) => footprint(region.pos));
}

/** Takes one region's words off the end of a reversed list. */
function parse(words) {
  const region = { shape: words.pop(), numbers: [], operands: [] };
  if (words.at(-1) === "(") {
    words.pop();
    while (words.length && words.at(-1) !== ")") region.operands.push(parse(words));
    words.pop();
  } else {
    while (Number.isFinite(Number(words.at(-1)))) region.numbers.push(Number(words.pop()));
  }
  return region;
}

const pairs = (numbers) => steps(numbers.length / 2, (i) => numbers.slice(2 * i, 2 * i + 2));

/** STC-S lets a polygon's corners go either way round its smaller side. */
function counterClockwise(corners) {
  const vertices = corners.map(toVector);
  const from = (vertex) => mix(vertex, 1, vertices[0], -1);
  const turns = d3.pairs(vertices, (a, b) => dot(vertices[0], cross(from(a), from(b))));
  return d3.sum(turns) < 0 ? corners.reverse() : corners;
}

function together(parts) {
  const geometry = { type: "GeometryCollection", geometries: parts.map((part) => part.geometry) };
  const bound = parts.length && enclose(parts.flatMap((part) => part.vertices));
  return bound.radius < 90
    ? { ...bound, geometry }
    : { middle: bound.middle ?? [0, 0, 1], radius: 180, geometry };
}

/** Returns convex rings of unit vectors, counter-clockwise, that together make up a region. */
function convexPieces({ shape, numbers, operands }) {
  switch (shape) {
    case "POLYGON":
      return [counterClockwise(pairs(numbers)).map(toVector)];
    case "CIRCLE":
      return ellipse(...numbers, numbers[2], 0);
    case "ELLIPSE":
      return ellipse(...numbers);
    case "RANGE":
      return slices(...numbers);
    case "UNION":
      return operands.flatMap(convexPieces);
    default:
      return operands.length
        ? operands.map(convexPieces).reduce(intersect)
        : slices(0, 360, -90, 90);
  }
}

function ellipse(ra, dec, along, across, angle) {
  const center = toVector([ra, dec]);
  const north = toVector([ra, dec + 90]);
  const axis = mix(
    north,
    Math.cos(angle * RADIANS),
    cross(north, center),
    Math.sin(angle * RADIANS),
  );
  const [u, v] = [along, across].map((radius) => Math.sin(radius * RADIANS));
  const rim = steps(SIDES, (i) => {
    const turn = (2 * Math.PI * i) / SIDES;
    const out = mix(axis, u * Math.cos(turn), cross(center, axis), v * Math.sin(turn));
    const height = Math.sqrt(Math.max(0, 1 - dot(out, out)));
    return mix(out, 1, center, along + across > 180 ? -height : height);
  });
  if (Math.max(along, across) < 90) return [rim];
  // It is not convex, so it is cut into wedges from its centre.
  const halfway = (point) => unit(mix(point, 1, center, 1));
  return rim.map((point, i) => {
    const next = rim[(i + 1) % SIDES];
    return [center, halfway(point), point, next, halfway(next)];
  });
}

/** A box's parallels are not great circles, so it is cut into narrow slices. */
function slices(west, east, south, north) {
  const width = east >= west ? east - west : east - west + 360;
  const count = Math.max(1, Math.ceil((width * SIDES) / 360));
  const meridian = (i) =>
    [south, (south + north) / 2, north].map((dec) => toVector([west + (width * i) / count, dec]));
  return steps(count, (i) => [...meridian(i + 1), ...meridian(i).reverse()]);
}

function intersect(pieces, others) {
  return pieces
    .flatMap((piece) => others.map((other) => clip(piece, other)))
    .filter((ring) => ring.length > 2);
}

/** Cuts a ring along each edge of a convex one. */
function clip(ring, convex) {
  return convex.reduce((kept, from, edge) => {
    const inwards = cross(from, convex[(edge + 1) % convex.length]);
    if (Math.hypot(...inwards) < 1e-14) return kept;
    return kept.flatMap((point, i) => {
      const next = kept[(i + 1) % kept.length];
      const [here, there] = [dot(point, inwards), dot(next, inwards)];
      const crossing =
        here * there < 0 ? [unit(mix(point, Math.abs(there), next, Math.abs(here)))] : [];
      return here >= 0 ? [point, ...crossing] : crossing;
    });
  }, ring);
}
