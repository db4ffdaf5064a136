// Draws the sky, its grid of coordinates, the Galactic plane and the ecliptic.
import {
  circle,
  GALACTIC_CENTRE,
  GALACTIC_POLE,
  RADIANS,
  rounded,
  toVector,
  wrap,
} from "./sphere.js";

const ECLIPTIC_POLE = [270, 66.56071];
const STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30];
const GRID_PIXELS = 110;

const greatCircle = (pole) => ({
  type: "LineString",
  coordinates: circle(pole, 90).geometry.coordinates[0],
});

/** Belts about the Galactic plane, which add up to a glow that is brightest on it. */
const MILKY_WAY = [3, 6, 10].map((halfWidth) => ({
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

const PLANES = [
  { name: "Galactic plane", line: greatCircle(GALACTIC_POLE), colour: "#b9b4ff", dashes: [] },
  { name: "Ecliptic", line: greatCircle(ECLIPTIC_POLE), colour: "#a3946f", dashes: [6, 6] },
];

/** Draws what lies under the survey. */
export function drawBackdrop(camera) {
  const { context, width, height } = camera;
  context.fillStyle = "#0a1022";
  if (camera.reach < 180) {
    context.fillRect(0, 0, width, height);
  } else {
    stroke(camera, { type: "Sphere" }, "#3d5190", []);
    context.fill();
  }
  context.fillStyle = "#c9bfff08";
  for (const belt of camera.reach > 15 ? MILKY_WAY : []) {
    context.beginPath();
    camera.path(belt);
    context.fill();
  }
}

/** Draws what lies over the survey. */
export function drawGrid(camera) {
  const { meridians, parallels } = grid(camera);
  const coordinates = lines(camera, meridians, parallels);
  stroke(camera, { type: "MultiLineString", coordinates }, "#8fa8dd26", []);
  for (const { line, colour, dashes } of PLANES) stroke(camera, line, `${colour}90`, dashes);
  drawLabels(camera);
}

/** Labels each line of the grid where it enters the canvas; a meridian, at its end nearer the equator. */
function drawLabels(camera) {
  const { context, width, height, center, reach } = camera;
  const { meridians, parallels, spread } = grid(camera);
  const taken = [];
  const label = (text, positions) => {
    const spot = positions
      .map(toVector)
      .map((vector) => camera.project(vector))
      .find(([x, y]) => x > 24 && x < width - 24 && y > (x < 190 ? 60 : 18) && y < height - 12);
    const room = 22 + 3 * text.length;
    if (!spot || taken.some(([x, y]) => Math.abs(x - spot[0]) < room && Math.abs(y - spot[1]) < 14))
      return;
    taken.push(spot);
    context.strokeText(text.replace("-", "−"), spot[0], spot[1] - 3);
    context.fillText(text.replace("-", "−"), spot[0], spot[1] - 3);
  };
  context.font = "11px Inter, system-ui, sans-serif";
  context.textAlign = "center";
  Object.assign(context, { fillStyle: "#c3cfec", strokeStyle: "#080d1c80", lineWidth: 2.5 });
  const wide = reach === 180;
  const along = d3.range(-0.99, 1, 0.005);
  for (const ra of meridians) {
    const decs = wide ? [15] : along.map((t) => center[1] + t * reach * (center[1] < 0 ? -1 : 1));
    label(
      `${rounded(wrap(ra))}°`,
      decs.filter((dec) => Math.abs(dec) < 90).map((dec) => [ra, dec]),
    );
  }
  for (const dec of parallels) {
    label(
      `${dec > 0 ? "+" : ""}${rounded(dec)}°`,
      along.map((t) => [center[0] + t * spread, dec]),
    );
  }
  for (const { name, line, colour } of PLANES) {
    context.fillStyle = colour;
    label(
      name,
      d3.sort(line.coordinates, ([, dec]) => -dec),
    );
  }
  context.fillStyle = PLANES[0].colour;
  if (width > 600) label("Galactic centre", [GALACTIC_CENTRE]);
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
  const [south, north] = [Math.max(-90, dec - reach), Math.min(90, dec + reach)];
  const decs = d3.quantize(d3.interpolate(south, north), 9);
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
