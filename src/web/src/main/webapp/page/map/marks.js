// Draws outlines, targets and the pin over the shaded map.
import { NEUTRAL } from "../universe.js";
import { toVector } from "./sphere.js";

const SHADOW = "#05070f";
export const COVERED = "#ff9ad0";
export const UNCOVERED = "#8793b4";
/** With more points in view than this, they are dots with no names. */
const MOST_NAMED = 60;
const dotCanvas = document.createElement("canvas");

/** Outlines footprints. A dark edge keeps a bold line clear of the brightest shade. */
export function outline(camera, footprints, strokeStyle, lineWidth) {
  const { context } = camera;
  context.beginPath();
  for (const footprint of footprints) camera.trace(footprint);
  if (lineWidth > 1) {
    Object.assign(context, { strokeStyle: SHADOW, lineWidth: lineWidth + 2 }).stroke();
  }
  Object.assign(context, { strokeStyle, lineWidth }).stroke();
}

/** Draws the levels of a sky map faintly, with the number of each tile that has room for it. */
export function tiles(camera, levels) {
  const { context } = camera;
  for (const [rank, { element, shapes }] of levels.entries()) {
    const size = camera.pixels(shapes[0]?.radius ?? 0);
    context.globalAlpha = rank ? Math.min(0.22, size / 250) : Math.min(0.5, 0.1 + size / 300);
    outline(camera, shapes, NEUTRAL, 1);
    if (size < (rank ? 90 : 60)) continue;
    const font = `${rank ? 10 : 12}px Inter, system-ui, sans-serif`;
    Object.assign(context, { globalAlpha: 0.6, fillStyle: NEUTRAL, font, textAlign: "center" });
    for (const { keys, middle } of shapes) {
      const [x, y] = camera.project(middle);
      if (Math.abs(x / camera.width - 0.5) > 0.6 || Math.abs(y / camera.height - 0.5) > 0.6)
        continue;
      const text = rank
        ? String(keys[element.name] ?? "")
        : `${element.name} ${keys[element.name]}`;
      context.fillText(text, x, rank ? y : y - 12);
    }
  }
  context.globalAlpha = 1;
}

/** Draws points, each of which has a `middle`, and may have a `title` and be `uncovered`. */
export function points(camera, all) {
  const { context, width, height } = camera;
  const seen = [];
  for (const point of all) {
    const [x, y] = camera.project(point.middle);
    if (x >= 0 && x < width && y >= 0 && y < height) seen.push({ x, y, point });
  }
  if (seen.length > MOST_NAMED) dots(camera, seen);
  else rings(context, seen);
}

/** Sets the pixels of an image, which is many times quicker than drawing each dot. */
function dots({ context, width, height }, seen) {
  const side = seen.length > 20_000 ? 1 : seen.length > 2000 ? 2 : 4;
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const bytes = [COVERED, UNCOVERED]
    .map((colour) => d3.rgb(colour))
    .flatMap(({ r, g, b }) => [r, g, b, 255]);
  const colours = new Uint32Array(new Uint8Array(bytes).buffer);
  for (const { x, y, point } of seen) {
    const left = Math.max(0, Math.min(width - side, Math.round(x - side / 2)));
    const top = Math.max(0, Math.min(height - side, Math.round(y - side / 2)));
    for (let row = top; row < top + side; row++) {
      for (let at = row * width + left, end = at + side; at < end; at++)
        pixels[at] = colours[point.uncovered ? 1 : 0];
    }
  }
  Object.assign(dotCanvas, { width, height }).getContext("2d").putImageData(image, 0, 0);
  context.drawImage(dotCanvas, 0, 0);
}

function rings(context, seen) {
  Object.assign(context, { font: "12px Inter, system-ui, sans-serif", textAlign: "left" });
  const named = [];
  for (const { x, y, point } of seen) {
    const colour = point.uncovered ? UNCOVERED : COVERED;
    context.beginPath();
    context.arc(x, y, 4.5, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: SHADOW, lineWidth: 3.5 }).stroke();
    const crowded = named.some(([left, top]) => Math.abs(left - x) < 80 && Math.abs(top - y) < 14);
    if (point.title && !crowded) {
      named.push([x, y]);
      context.strokeText(point.title, x + 10, y + 4);
      Object.assign(context, { fillStyle: "#ffffff" }).fillText(point.title, x + 10, y + 4);
    }
    if (!point.uncovered) Object.assign(context, { fillStyle: colour }).fill();
    Object.assign(context, { strokeStyle: colour, lineWidth: 1.5 }).stroke();
  }
}

export function crosshair(camera, position) {
  const [x, y] = camera.project(toVector(position));
  const { context } = camera;
  context.beginPath();
  for (const [dx, dy] of [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ]) {
    context.moveTo(x + 5 * dx, y + 5 * dy);
    context.lineTo(x + 14 * dx, y + 14 * dy);
  }
  Object.assign(context, { strokeStyle: SHADOW, lineWidth: 5, lineCap: "round" }).stroke();
  Object.assign(context, { strokeStyle: "#ffffff", lineWidth: 2 }).stroke();
}
