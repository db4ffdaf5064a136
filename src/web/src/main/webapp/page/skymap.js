// The map's canvas: where it looks, and the pointer and keys that move it.
import { drawBackdrop, drawLabels } from "./backdrop.js";
import { Camera } from "./camera.js";
import { byId } from "./dom.js";
import { angleText, RADIANS, rounded, sexagesimal, toPosition, toVector } from "./sphere.js";

/** The field of view is the angle that the canvas's shorter side would span at the centre's scale. */
const WHOLE_SKY = 125;
const NARROWEST = 0.002;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Fires "move" when the view changes, and "pick" with the position that was chosen. */
export class SkyMap extends EventTarget {
  center = [0, 0];
  field = WHOLE_SKY;
  /** Functions of a camera that draw the survey. */
  painters = [];
  /** Footprints that stand out: those of the table's rows, the open record, and its parts. */
  marks = { answer: [], chosen: [], parts: [], pin: null };
  #canvas = byId("sky");
  #frame = 0;

  constructor() {
    super();
    const canvas = this.#canvas;
    let before = d3.zoomIdentity;
    const gestures = d3
      .zoom()
      .clickDistance(4)
      .on("zoom", ({ transform }) => {
        const { width, height } = this.camera();
        const field = (this.field * before.k) / transform.k;
        // Past either limit, the pull towards the pointer would slide the view with no zoom.
        const middle = [width / 2, height / 2];
        this.#slide(
          field === limited(field) ? before.apply(transform.invert(middle)) : middle,
          field,
        );
        before = transform;
      });
    d3.select(canvas).call(gestures).on("dblclick.zoom", null);
    canvas.addEventListener("click", (event) => this.#pick(this.#under(event)));
    canvas.addEventListener("pointermove", (event) => this.#read(this.#under(event)));
    canvas.addEventListener("pointerleave", () => this.#read(null));
    canvas.addEventListener("keydown", (event) => this.#press(event));
    byId("zoom-in").onclick = () => this.look(this.center, this.field / 2);
    byId("zoom-out").onclick = () => this.look(this.center, this.field * 2);
    byId("zoom-all").onclick = () => this.look(this.center, WHOLE_SKY);
    new ResizeObserver(() => canvas.clientWidth && this.look(this.center, this.field)).observe(
      canvas,
    );
  }

  camera() {
    const width = this.#canvas.clientWidth || 1;
    const height = this.#canvas.clientHeight || 1;
    const scale = Math.min(width, height) / (this.field * RADIANS);
    return new Camera(this.#canvas.getContext("2d"), width, height, this.center, scale);
  }

  look(center, field) {
    this.center = center;
    this.field = limited(field);
    this.#read(null);
    this.redraw();
    this.dispatchEvent(new Event("move"));
  }

  /** Brings a footprint into view, unless it can be seen well already. */
  reveal({ middle, radius }) {
    const camera = this.camera();
    const [x, y] = camera.project(middle);
    const size = camera.pixels(radius);
    const inside = Math.min(x, y, camera.width - x, camera.height - y) > size;
    const fits = size > 8 && radius < this.field / 2;
    if (!camera.faces(middle) || !inside || !fits) {
      this.look(toPosition(middle), fits ? this.field : Math.max(radius * 6, 0.05));
    }
  }

  mark(marks) {
    Object.assign(this.marks, marks);
    this.redraw();
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  #draw() {
    const camera = this.camera();
    const { context, width, height } = camera;
    this.#canvas.width = width * devicePixelRatio;
    this.#canvas.height = height * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineJoin = "round";
    drawBackdrop(camera);
    for (const paint of this.painters) {
      context.save();
      paint(camera);
      context.restore();
    }
    drawLabels(camera);
    outline(camera, this.marks.answer, "#ffffff70", "#ffffff00", 1);
    outline(camera, this.marks.parts, "#ffffffd0", "#ffffff1c", 1);
    outline(camera, this.marks.chosen, "#ffffff", "#ffffff12", 2);
    if (this.marks.pin) crosshair(camera, toVector(this.marks.pin));
  }

  #under(event) {
    return this.camera().positionAt(d3.pointer(event));
  }

  /** Makes what is now at a pixel the centre. */
  #slide(pixel, field) {
    this.look(this.camera().positionAt(pixel) ?? this.center, field);
  }

  #pick(position) {
    if (position)
      this.dispatchEvent(new CustomEvent("pick", { detail: position.map((x) => rounded(x)) }));
  }

  #read(pointed) {
    byId("readout").textContent =
      `${sexagesimal(pointed ?? this.center)} · field ${angleText(this.field)}`;
  }

  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { width, height } = this.camera();
    const step = Math.min(width, height) / 8;
    const arrow = ARROWS[event.key];
    if (arrow) this.#slide([width / 2 + arrow[0] * step, height / 2 + arrow[1] * step], this.field);
    else if (event.key === "+" || event.key === "=") this.look(this.center, this.field / 1.5);
    else if (event.key === "-") this.look(this.center, this.field * 1.5);
    else if (event.key === "Enter") this.#pick(this.center);
    else return;
    event.preventDefault();
  }
}

const limited = (field) => Math.max(NARROWEST, Math.min(WHOLE_SKY, field));

function outline(camera, footprints, strokeStyle, fillStyle, lineWidth) {
  const context = Object.assign(camera.context, { strokeStyle, fillStyle, lineWidth });
  for (const footprint of footprints) {
    if (camera.trace(footprint)) {
      context.fill();
      context.stroke();
    }
  }
}

function crosshair(camera, vector) {
  if (!camera.faces(vector)) return;
  const [x, y] = camera.project(vector);
  const { context } = camera;
  context.beginPath();
  for (const [dx, dy] of Object.values(ARROWS)) {
    context.moveTo(x + 4 * dx, y + 4 * dy);
    context.lineTo(x + 13 * dx, y + 13 * dy);
  }
  Object.assign(context, { strokeStyle: "#05070f", lineWidth: 5, lineCap: "round" }).stroke();
  Object.assign(context, { strokeStyle: "#ffffff", lineWidth: 2 }).stroke();
}
