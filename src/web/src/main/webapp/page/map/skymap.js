// The map's canvases: where they look, and the pointer and keys that move them.
import { byId } from "../dom.js";
import { Camera, wholeSky } from "./camera.js";
import { RADIANS, separation, toPosition } from "./sphere.js";

/** The field of view is the angle that the canvas's shorter side would span at the centre's scale. */
const NARROWEST = 0.002;
/** From this field on, the view tilts back to the equator, so that the whole sky has north on top. */
const LEVELLING = 125;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Fires "move" when the view changes, "point" with the pixel under the pointer or null, and "pick"
 * with the pixel that was chosen.
 */
export class SkyMap extends EventTarget {
  center = [0, 0];
  field = Infinity;
  #canvas = byId("sky");
  isWhole = true;
  #stale = new Set();
  #painters;

  /** @param painters functions of a camera, by the id of the canvas that each draws */
  constructor(painters) {
    super();
    this.#painters = painters;
    const canvas = this.#canvas;
    let before = d3.zoomIdentity;
    const gestures = d3
      .zoom()
      .clickDistance(4)
      .on("zoom", ({ transform }) => {
        const middle = this.#middle();
        const field = (this.field * before.k) / transform.k;
        // Past either limit, the pull towards the pointer would slide the view with no zoom.
        const free = transform.k === before.k || field === this.#limited(field);
        this.#slide(free ? before.apply(transform.invert(middle)) : middle, field);
        before = transform;
      });
    d3.select(canvas).call(gestures).on("dblclick.zoom", null);
    canvas.addEventListener("click", (event) => this.#fire("pick", d3.pointer(event)));
    canvas.addEventListener("pointermove", (event) => {
      if (!event.buttons) this.#fire("point", d3.pointer(event));
    });
    canvas.addEventListener("pointerleave", () => this.#fire("point", null));
    canvas.addEventListener("keydown", (event) => this.#press(event));
    byId("zoom-in").onclick = () => this.look(this.center, this.field / 2);
    byId("zoom-out").onclick = () => this.look(this.center, this.field * 2);
    byId("zoom-all").onclick = () => this.showWholeSky();
    const resized = () => this.look(this.center, this.isWhole ? Infinity : this.field);
    new ResizeObserver(() => canvas.clientWidth && resized()).observe(canvas);
  }

  camera(canvas = this.#canvas) {
    const [width, height] = this.#size();
    const scale = Math.min(width, height) / (this.#limited(this.field) * RADIANS);
    return new Camera(canvas.getContext("2d"), width, height, this.center, scale);
  }

  look([ra, dec], field) {
    const widest = wholeSky(...this.#size());
    this.field = this.#limited(field);
    this.isWhole = this.field === widest;
    const tilt = 90 * Math.min(1, (widest - this.field) / (widest - LEVELLING));
    this.center = [ra, Math.max(-tilt, Math.min(tilt, dec))];
    this.redraw(...Object.keys(this.#painters));
    this.#fire("move");
  }

  showWholeSky() {
    this.look([0, 0], Infinity);
  }

  /** Fills the view with a footprint or an extent, and some sky around it. */
  frame({ middle, radius }, leastField = 0.05) {
    if (radius > 50) this.showWholeSky();
    else this.look(toPosition(middle), Math.max(2.4 * radius, leastField));
  }

  /** Brings a footprint into view, unless it can be seen well already. */
  reveal({ middle, radius }) {
    const camera = this.camera();
    const fits = camera.pixels(radius) > 8 && radius < this.field / 2;
    if (!fits) this.frame({ middle, radius: Math.max(radius, Math.min(2 * radius, 50)) });
    else if (separation(middle, camera.ahead) + radius > this.field / 2) {
      this.look(toPosition(middle), Math.min(this.field, LEVELLING));
    }
  }

  /** Has some canvases drawn again, once, before the next frame. */
  redraw(...ids) {
    if (!this.#stale.size) requestAnimationFrame(() => this.#draw());
    ids.forEach((id) => this.#stale.add(id));
  }

  #draw() {
    const stale = [...this.#stale];
    this.#stale.clear();
    for (const id of stale) {
      const canvas = byId(id);
      const camera = this.camera(canvas);
      const [width, height] = this.#size().map((side) => Math.round(side * devicePixelRatio));
      if (canvas.width !== width || canvas.height !== height)
        Object.assign(canvas, { width, height });
      const { context } = camera;
      context.clearRect(0, 0, width, height);
      context.save();
      context.scale(devicePixelRatio, devicePixelRatio);
      context.lineJoin = "round";
      this.#painters[id](camera);
      context.restore();
    }
  }

  #size() {
    return [this.#canvas.clientWidth || 1, this.#canvas.clientHeight || 1];
  }

  #middle() {
    return this.#size().map((side) => side / 2);
  }

  #limited(field) {
    return Math.max(NARROWEST, Math.min(wholeSky(...this.#size()), field));
  }

  #fire(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  /** Makes what is now at a pixel the centre. */
  #slide(pixel, field) {
    this.look(this.camera().positionAt(pixel) ?? this.center, field);
  }

  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [x, y] = this.#middle();
    const step = Math.min(x, y) / 4;
    const arrow = ARROWS[event.key];
    if (arrow) this.#slide([x + arrow[0] * step, y + arrow[1] * step], this.field);
    else if (event.key === "+" || event.key === "=") this.look(this.center, this.field / 1.5);
    else if (event.key === "-") this.look(this.center, this.field * 1.5);
    else if (event.key === "0") this.showWholeSky();
    else if (event.key === "Enter") this.#fire("pick", [x, y]);
    else return;
    event.preventDefault();
  }
}
