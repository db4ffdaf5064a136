// One family of regions on the map: fetches as much detail of what is in view as can be drawn.
import { count, post, rows } from "../api.js";
import { allOf } from "../universe.js";
import { recordName } from "../words.js";
import { footprint } from "./footprint.js";
import { polygon, rounded, separation } from "./sphere.js";

/** The most regions of one element that are fetched to be shaded. Past it, the server counts them. */
export const MOST_SHADED = 4000;
const MOST_OUTLINED = 1000;
/** A finer member is fetched once its regions would have this radius in pixels. */
const FEWEST_PIXELS = 9;
/** About how many pixels of screen a cell of the server's depth map takes. */
const CELL_PIXELS = 3;
/** The side of a HEALPix pixel of order 0, in degrees. */
const ORDER_0 = 58.6;

/**
 * What a layer has fetched. `levels` has the footprints of the coarsest member, then of each finer
 * one that is worth drawing. `shaded` has the finest of those, or else cells with counts.
 */
const NOTHING = { levels: [], shaded: [] };

export class Layer {
  #where = null;
  #near = NOTHING;
  #wide = NOTHING;

  /**
   * @param members the elements of a spatial family, coarsest first
   * @param isShaded whether it is drawn as depth, and not as outlines
   */
  constructor({ universe, typicalRadius }, members, isShaded) {
    Object.assign(this, { universe, typicalRadius, members, isShaded });
  }

  /** Keeps to the records that meet a condition, or with null to none. */
  select(where) {
    if (where !== this.#where) this.#near = this.#wide = NOTHING;
    this.#where = where;
    return this;
  }

  /** Returns the best that is at hand for a view. The whole sky stands in while a move outruns it. */
  seenBy(camera) {
    const near = this.#near;
    const outrun =
      near === NOTHING || separation(near.ahead, camera.ahead) + camera.reach > 2 * near.radius;
    return outrun && this.#wide !== NOTHING ? this.#wide : near;
  }

  /** Fetches what a camera sees, with a margin so that a small move needs nothing more. */
  async load(camera, signal) {
    if (this.#where === null) return;
    const held = [this.#near, this.#wide].find((fetched) => serves(fetched, camera));
    if (held) {
      this.#near = held;
      return;
    }
    const radius = camera.reach > 60 ? 180 : camera.reach * 1.25;
    const cone = `CIRCLE(${[...camera.center, radius].map((x) => rounded(x, 6)).join(", ")})`;
    const inView = ({ name }) => ({
      records: name,
      where: allOf(this.#where, `${name}.region OVERLAPS ${cone}`),
    });
    const most = this.isShaded ? MOST_SHADED : MOST_OUTLINED;
    const levels = [];
    for (const element of this.members) {
      if (levels.length && !this.#worthDrawing(element, levels.at(-1), camera)) break;
      if ((await count({ ...inView(element), limit: most + 1 }, signal)) > most) break;
      levels.push({ element, shapes: await this.#shapes(element, inView(element), signal) });
    }
    let shaded = [];
    if (this.isShaded && levels.length) shaded = finest(levels);
    else if (this.isShaded) {
      // Cells finer than these would be too small to see, too many to send, or slow to count.
      const side = Math.max(
        CELL_PIXELS / camera.pixels(1),
        Math.min(radius, 60) / 120,
        this.typicalRadius / 8,
      );
      shaded = await cells(inView(this.members[0]), side, signal);
    }
    this.#near = { levels, shaded, ahead: camera.ahead, scale: camera.scale, radius };
    if (radius === 180) this.#wide = this.#near;
  }

  /** Asks for one footprint over a position, for a view that has only cells. */
  async oneAt(position, signal) {
    const [element] = this.members;
    const point = `POINT(${position.map((x) => rounded(x, 6)).join(", ")})`;
    const where = allOf(this.#where, `${element.name}.region OVERLAPS ${point}`);
    return (await this.#shapes(element, { records: element.name, where, limit: 1 }, signal))[0];
  }

  /** Guesses the size of a finer member's regions from how many there are for each coarser one. */
  #worthDrawing(element, coarser, camera) {
    const { universe } = this;
    const parts = Math.max(1, universe.count(element) / universe.count(coarser.element));
    const radius = d3.median(coarser.shapes, (shape) => shape.radius) ?? 0;
    return camera.pixels(radius / Math.sqrt(parts)) >= FEWEST_PIXELS;
  }

  async #shapes(element, query, signal) {
    const { universe } = this;
    const tint = universe.tint(element.minimal_group);
    const fields = [...new Set(["region", ...element.required, tint].filter(Boolean))];
    return (await rows({ ...query, fields }, signal)).map(({ region, ...keys }) => ({
      ...footprint(region.pos),
      keys,
      title: recordName(element, keys) + (tint ? `, ${tint} ${keys[tint]}` : ""),
    }));
  }
}

/**
 * Fetches the HEALPix cells that a query's rows touch, each with how many do.
 *
 * @param side about how many degrees a cell should span. The server makes them larger if they are too many.
 */
export async function cells(query, side, signal) {
  const order = Math.max(2, Math.min(14, Math.round(Math.log2(ORDER_0 / side))));
  const answer = await post(`query/depth?order=${order}`, query, signal);
  return answer.rows.map((row) => ({ ...polygon(row.corners), count: row.count }));
}

function serves(fetched, camera) {
  if (fetched === NOTHING || Math.abs(Math.log(camera.scale / fetched.scale)) > 0.4) return false;
  const needed = separation(fetched.ahead, camera.ahead) + camera.reach;
  return fetched.radius === 180 || needed <= fetched.radius;
}

/** Puts each footprint's parts in its place. One that has no parts stands for itself. */
function finest(levels) {
  return levels.reduce((coarser, finer) => {
    const owner = ({ keys }) => coarser.element.required.map((name) => keys[name]).join("\n");
    const divided = new Set(finer.shapes.map(owner));
    const whole = coarser.shapes.filter((shape) => !divided.has(owner(shape)));
    return { element: finer.element, shapes: [...whole, ...finer.shapes] };
  }).shapes;
}
