// Draws the globe, its grid of coordinates, the Galactic plane and the ecliptic.
import { circle, RADIANS, rounded, toVector, wrap } from "./sphere.js";

const GALACTIC_POLE = [192.85948, 27.12825];
const ECLIPTIC_POLE = [270, 66.56071];
const STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30];
const GRID_PIXELS = 100;

const greatCircle = (pole) => ({
  type: "LineString",
  coordinates: circle(pole, 90).geometry.coordinates[0],
});

/** Belts about the Galactic plane, which add up to a glow that is brightest on it. */
const MILKY_WAY = d3.range(1.5, 14, 1.5).map((halfWidth) => ({
  type: "Polygon",
  coordinates: [GALACTIC_POLE, [GALACTIC_POLE[0] - 180, -GALACTIC_POLE[1]]].map(
    (pole) =>
      d3
        .geoCircle()
        .center(pole)
        .radius(90 + halfWidth)
        .precision(4)().coordinates[0],
  ),
}));

export function drawBackdrop(camera) {
  const { context, width, height, scale } = camera;
  const globe = context.createRadialGradient(
    width / 2,
    height / 2,
    0,
    width / 2,
    height / 2,
    scale * 1.06,
  );
  globe.addColorStop(0, "#080d1c");
  globe.addColorStop(0.7, "#0b1329");
  globe.addColorStop(0.943, "#142246");
  globe.addColorStop(0.944, "#4a72c855");
  globe.addColorStop(1, "#4a72c800");
  context.fillStyle = camera.reach < 10 ? "#080d1c" : globe;
  context.fillRect(0, 0, width, height);

  context.fillStyle = "#d9ccff04";
  for (const belt of camera.reach > 10 ? MILKY_WAY : []) {
    context.beginPath();
    camera.path(belt);
    context.fill();
  }
  const { meridians, parallels } = grid(camera);
  stroke(
    camera,
    { type: "MultiLineString", coordinates: lines(camera, meridians, parallels) },
    "#7f9bd626",
    [],
  );
  stroke(camera, greatCircle(GALACTIC_POLE), "#b9c4ff55", [1, 5]);
  stroke(camera, greatCircle(ECLIPTIC_POLE), "#e6b96650", [7, 6]);
}

/** Labels each line of the grid where it enters the canvas; a meridian, at its end nearer the equator. */
export function drawLabels(camera) {
  const { context, width, height, center, reach } = camera;
  const { meridians, parallels, spread } = grid(camera);
  const taken = [];
  const label = (text, positions) => {
    const spot = positions
      .map(toVector)
      .filter((vector) => camera.faces(vector))
      .map((vector) => camera.project(vector))
      .find(([x, y]) => x > 24 && x < width - 24 && y > 60 && y < height - 12);
    if (!spot || taken.some(([x, y]) => Math.abs(x - spot[0]) < 44 && Math.abs(y - spot[1]) < 14))
      return;
    taken.push(spot);
    context.strokeText(text.replace("-", "−"), spot[0], spot[1] - 3);
    context.fillText(text.replace("-", "−"), spot[0], spot[1] - 3);
  };
  context.font = "11px Inter, system-ui, sans-serif";
  context.textAlign = "center";
  Object.assign(context, { fillStyle: "#9db0da", strokeStyle: "#080d1cd0", lineWidth: 3 });
  const wide = reach > 65;
  const along = wide ? [0] : d3.range(-1, 1, 0.005);
  const clamp = (dec) => Math.max(-75, Math.min(75, dec));
  for (const ra of meridians) {
    const decs = wide
      ? [clamp(center[1]) / 3]
      : along.map((t) => center[1] + t * reach * (center[1] < 0 ? -1 : 1));
    label(
      `${rounded(wrap(ra))}°`,
      decs.filter((dec) => Math.abs(dec) < 90).map((dec) => [ra, dec]),
    );
  }
  for (const dec of parallels) {
    label(
      `${dec > 0 ? "+" : dec ? "" : "Dec "}${rounded(dec)}°`,
      along.map((t) => [center[0] - t * spread, dec]),
    );
  }
}

/** Returns the round coordinates in view, and how far right ascension spreads from the centre. */
function grid(camera) {
  const {
    center: [ra, dec],
    reach,
  } = camera;
  const seesPole = Math.abs(dec) + reach >= 90;
  const spread = seesPole
    ? 180
    : Math.asin(Math.sin(reach * RADIANS) / Math.cos(dec * RADIANS)) / RADIANS;
  const multiples = (from, to, squeeze) => {
    const step = STEPS.find((s) => camera.pixels(s * squeeze) >= GRID_PIXELS) ?? STEPS.at(-1);
    return d3.range(Math.ceil(from / step), to / step).map((i) => i * step);
  };
  return {
    spread,
    meridians: multiples(ra - spread, ra + spread, seesPole ? 0 : Math.cos(dec * RADIANS)),
    parallels: multiples(Math.max(-89.9999, dec - reach), Math.min(90, dec + reach), 1),
  };
}

function lines(camera, meridians, parallels) {
  const {
    center: [ra, dec],
    reach,
  } = camera;
  const { spread } = grid(camera);
  const decs = [Math.max(-90, dec - reach), dec, Math.min(90, dec + reach)];
  const ras = d3.range(-60, 61).map((i) => ra + (spread * i) / 60);
  return [
    ...meridians.map((lon) => decs.map((lat) => [lon, lat])),
    ...parallels.map((lat) => ras.map((lon) => [lon, lat])),
  ];
}

function stroke({ context, path }, geometry, colour, dashes) {
  context.beginPath();
  path(geometry);
  context.setLineDash(dashes);
  context.strokeStyle = colour;
  context.lineWidth = 1;
  context.stroke();
  context.setLineDash([]);
}
