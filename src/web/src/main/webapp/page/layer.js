// One camera's observations, or one sky map's tiles: fetches what is in view, and draws it.
import { post, rows } from "./api.js";
import { footprint } from "./footprint.js";
import { polygon, rounded, separation } from "./sphere.js";
import { allOf, NEUTRAL } from "./universe.js";

/** The most regions of one element that are fetched. Past it, the map shows depth of coverage. */
const MOST_REGIONS = 6000;
/** Regions whose radius on screen would be less than this many pixels are not fetched. */
const FEWEST_PIXELS = 6;
/** About how many pixels of screen a cell of the depth map takes. */
const CELL_PIXELS = 9;
/** The side of a HEALPix pixel of order 0, in degrees. */
const ORDER_0 = 58.6;

export const depthColour = (fraction) => d3.interpolateInferno(0.18 + 0.68 * fraction);

export class Layer {
  shown = true;
  /** The footprints of the coarsest member, then of each finer one that is worth drawing. */
  levels = [];
  /** Cells with counts, when there are too many footprints. */
  depth = [];
  #fetched = null;

  /**
   * @param members the elements of a spatial family, coarsest first
   * @param chosen the key of their governor, if they have one
   */
  constructor(universe, members, chosen) {
    Object.assign(this, { universe, members, chosen });
    this.name = Object.values(chosen)[0] ?? members[0].name;
    this.id = `${members[0].name}/${this.name}`;
    this.tint = universe.tint(members[0]);
  }

  /** Returns some records of the coarsest member, with their footprints. */
  async sample() {
    const [element] = this.members;
    const found = await rows({
      ...this.#query(element, `${element.name}.region != NULL`),
      limit: 300,
    });
    return found.map((record) => ({ record, shape: footprint(record.region.pos) }));
  }

  /** Fetches what a camera sees, with a margin so that a small move needs nothing more. */
  async load(camera, signal) {
    const last = this.#fetched;
    const held =
      last &&
      (last.radius === 180 || separation(last.ahead, camera.ahead) + camera.reach <= last.radius);
    if (held && Math.abs(Math.log(camera.scale / last.scale)) < 0.3) return;
    const radius = camera.reach > 60 ? 180 : camera.reach * 1.15;
    const cone = `CIRCLE(${[...camera.center, radius].map((x) => rounded(x, 6)).join(", ")})`;
    const inView = (element) =>
      this.#query(element, radius < 180 && `${element.name}.region OVERLAPS ${cone}`);
    const levels = [];
    for (const element of this.members) {
      if (levels.length && !this.#worthDrawing(element, levels.at(-1), camera)) break;
      const { count } = await post(
        "query/count",
        { ...inView(element), limit: MOST_REGIONS + 1 },
        signal,
      );
      if (count > MOST_REGIONS) break;
      const shapes = count ? await this.#shapes(element, inView(element), signal) : [];
      // In the order of the answer, the last band observed would hide the others everywhere.
      shapes.sort((a, b) => Math.sin(1e6 * a.middle[0]) - Math.sin(1e6 * b.middle[0]));
      levels.push({ element, shapes, pile: typicalDepth(shapes) });
    }
    this.depth = levels.length ? [] : await this.#cells(inView(this.members[0]), camera, signal);
    this.levels = levels;
    this.#fetched = { ahead: camera.ahead, scale: camera.scale, radius };
  }

  /** @param muted the values of the colouring dimension whose footprints are left out */
  draw(camera, deepest, muted) {
    const { context } = camera;
    for (const cell of this.depth) {
      if (!camera.trace(cell)) continue;
      context.fillStyle = this.tint
        ? depthColour(Math.log(cell.count) / Math.log(deepest + 1))
        : `${NEUTRAL}14`;
      context.fill();
      // Smoothing would leave a dark seam between neighbours.
      if (this.tint)
        Object.assign(context, { strokeStyle: context.fillStyle, lineWidth: 0.7 }).stroke();
    }
    const drawn = this.levels.filter((level) => level.shapes.length);
    for (const level of drawn) {
      const shapes = level.shapes.filter((shape) => !muted.has(shape.tint));
      if (this.tint) glow(camera, shapes, level.pile, level === drawn.at(-1));
      else tiles(camera, shapes, level === drawn[0]);
    }
  }

  #query(element, condition) {
    return {
      records: element.name,
      where: allOf(this.universe.scope(element, this.chosen), condition),
    };
  }

  /** Guesses the size of a finer member's regions from how many there are for each coarser one. */
  #worthDrawing(element, coarser, camera) {
    const parts = Math.max(1, this.universe.count(element) / this.universe.count(coarser.element));
    const radius = d3.median(coarser.shapes, (shape) => shape.radius) ?? 0;
    return camera.pixels(radius / Math.sqrt(parts)) >= FEWEST_PIXELS;
  }

  async #shapes(element, query, signal) {
    const tint = this.universe.tint(element);
    const key = element.primary_key;
    const fields = ["region", tint, key].filter(Boolean);
    const found = await rows({ ...query, fields, limit: MOST_REGIONS }, signal);
    return found
      .filter((row) => row.region)
      .map((row) => ({
        ...footprint(row.region.pos),
        tint: String(row[tint]),
        colour: this.universe.colour(tint, row[tint]),
        label: key ? String(row[key]) : "",
      }));
  }

  async #cells(query, camera, signal) {
    const order = Math.floor(Math.log2(camera.pixels(ORDER_0) / CELL_PIXELS) + 0.5);
    const answer = await post(
      `query/depth?order=${Math.max(2, Math.min(12, order))}`,
      query,
      signal,
    );
    return answer.rows.map((row) => ({ ...polygon(row.corners), count: row.count }));
  }
}

/** Returns about how many footprints lie on top of one another. */
function typicalDepth(shapes) {
  const probes = shapes.filter((_, i) => i % Math.ceil(shapes.length / 24) === 0);
  const covers = (a, b) => separation(a.middle, b.middle) < 0.8 * a.radius;
  return d3.mean(probes, (probe) => d3.sum(shapes, (shape) => covers(shape, probe))) || 1;
}

/** Draws observations as outlines with a tint that adds up. A deeper pile gets fainter ones. */
function glow(camera, shapes, pile, finest) {
  const { context } = camera;
  context.lineWidth = finest ? 0.8 : 1;
  for (const shape of shapes) {
    if (!camera.trace(shape)) continue;
    context.fillStyle = context.strokeStyle = shape.colour;
    if (finest) {
      context.globalAlpha = Math.max(0.006, Math.min(0.25, 0.36 / pile));
      context.fill();
    }
    context.globalAlpha = Math.max(0.3, Math.min(0.85, (finest ? 1.5 : 0.5) / Math.sqrt(pile)));
    context.stroke();
  }
}

function tiles(camera, shapes, coarsest) {
  const { context } = camera;
  context.lineWidth = coarsest ? 1.1 : 0.6;
  context.font = "10px Inter, system-ui, sans-serif";
  context.textAlign = "center";
  for (const shape of shapes) {
    if (!camera.trace(shape)) continue;
    const size = camera.pixels(shape.radius);
    context.globalAlpha = coarsest
      ? Math.min(0.5, 0.12 + size / 250)
      : Math.min(0.25, 0.04 + size / 200);
    context.fillStyle = context.strokeStyle = shape.colour;
    context.stroke();
    if (size > 60 && camera.faces(shape.middle)) {
      context.globalAlpha = 0.55;
      context.fillText(shape.label, ...camera.project(shape.middle));
    }
  }
}
