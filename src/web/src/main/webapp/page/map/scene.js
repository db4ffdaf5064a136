// What the map shows: the survey's depth, the answer over it, and what is chosen or pointed at.
import { byId, latest } from "../dom.js";
import { allOf } from "../universe.js";
import { counted, noun } from "../words.js";
import { drawBackdrop, drawGrid } from "./backdrop.js";
import { BRIGHT, DepthImage, DIM } from "./depth.js";
import { Layer } from "./layer.js";
import { showLegend, showReadout, showTip } from "./legend.js";
import { crosshair, outline, points, tiles } from "./marks.js";
import { SkyMap } from "./skymap.js";
import { dot, RADIANS, toVector } from "./sphere.js";

/** How long the view or the pointer must rest before the server is asked about it. */
const REST_MILLISECONDS = 150;
/** How near the pointer must be to a point, in pixels. */
const GRASP = 9;
/** More outlines than this are drawn thin. */
const MOST_BOLD = 4;

const NO_ANSWER = {
  /** The answer's own footprints or cells. If it has any, the survey is dimmed behind them. */
  shaded: [],
  /** What those count, as the name of an element or "row". */
  unit: "row",
  /** Fetches more detail of a large answer than `shaded` has, as the view closes in. */
  layer: null,
  outlined: [],
  /** Targets and the like. One that has `choose` can be clicked. */
  points: [],
  pin: null,
};

export class Scene {
  map = new SkyMap({ sky: (camera) => this.#paint(camera), marks: (camera) => this.#mark(camera) });
  #answer = NO_ANSWER;
  #chosen = { shapes: [], parts: [] };
  #pointed = [];
  #depth = new DepthImage(BRIGHT);
  #behind = new DepthImage(DIM);
  /** Whether the next drawing is of new data, and not one frame of a move. */
  #atRest = true;
  #settling = 0;
  #resting = 0;

  constructor(survey) {
    this.survey = survey;
    this.layers = survey.families.map(
      (members) => new Layer(survey, members, members === survey.main),
    );
    this.map.addEventListener("move", () => {
      this.#point(null);
      this.#refresh();
    });
    this.map.addEventListener("point", ({ detail }) => this.#point(detail));
  }

  /** Takes the last answer off the map. The survey behind it heeds the filters if `filtered`. */
  reset(filtered) {
    const { survey } = this;
    for (const layer of this.layers) {
      const [element] = layer.members;
      const isShown = survey.layers.some(
        (one) => one.members === layer.members && survey.isShown(one),
      );
      layer.select(
        isShown ? allOf(filtered ? survey.filters(element) : survey.scope(element)) : null,
      );
    }
    this.#answer = NO_ANSWER;
    this.present({});
    this.#point(null);
    this.#refresh();
  }

  /** Shows some of the parts that `NO_ANSWER` lists. */
  present(parts) {
    this.#answer = { ...this.#answer, ...parts };
    this.#atRest = true;
    this.map.redraw("sky", "marks");
    if (parts.layer) this.#refresh();
  }

  /** Outlines the open record, and its parts. */
  choose(shapes, parts = []) {
    this.#chosen = { shapes, parts };
    this.map.redraw("marks");
  }

  /** Outlines what the pointer or the focus is on. */
  highlight(shapes) {
    this.#pointed = shapes;
    this.map.redraw("marks");
  }

  /** Returns the answer's point at a pixel, if there is one. */
  pointAt(pixel) {
    const camera = this.map.camera();
    const position = camera.positionAt(pixel);
    if (!position) return undefined;
    const vector = toVector(position);
    const nearest = d3.greatest(this.#answer.points, (point) => dot(point.middle, vector));
    const [x, y] = nearest ? camera.project(nearest.middle) : [Infinity, Infinity];
    return Math.hypot(x - pixel[0], y - pixel[1]) <= GRASP ? nearest : undefined;
  }

  #refresh() {
    byId("map").setAttribute("aria-busy", "true");
    clearTimeout(this.#settling);
    this.#load(null);
    this.#settling = setTimeout(() => this.#load(this.map.camera()), REST_MILLISECONDS);
  }

  /** With no camera, only stops the last load. */
  #load = latest(async (signal, camera) => {
    if (!camera) return;
    const load = async (layer) => {
      await layer.load(camera, signal);
      this.present({});
    };
    try {
      await Promise.all([this.#answer.layer, ...this.layers].filter(Boolean).map(load));
    } finally {
      if (!signal.aborted) byId("map").setAttribute("aria-busy", "false");
    }
  });

  /**
   * Returns what has the bright colours: the answer's own footprints, or else the survey's. `whole`
   * has the footprints that can be pointed at, and `layer` can ask for one if there are only cells.
   */
  #foreground(camera) {
    const answer = this.#answer;
    const isAnswer = answer.shaded.length > 0;
    const layer = isAnswer ? answer.layer : this.layers[0];
    const { levels = [], shaded = [] } = layer?.seenBy(camera) ?? {};
    const element = levels.findLast((level) => level.shapes.length)?.element ?? layer?.members[0];
    const seen =
      isAnswer && !shaded.length
        ? { shaded: answer.shaded, whole: answer.shaded, unit: answer.unit }
        : { shaded, whole: levels[0]?.shapes ?? [], unit: element?.name };
    return { ...seen, isAnswer, layer, inCells: seen.shaded[0]?.count !== undefined };
  }

  #paint(camera) {
    const [main, ...tilings] = this.layers;
    const answer = this.#answer;
    const atRest = this.#atRest;
    this.#atRest = false;
    drawBackdrop(camera);
    const { shaded, unit, isAnswer, inCells } = this.#foreground(camera);
    if (isAnswer) this.#behind.draw(camera, main?.seenBy(camera).shaded ?? [], atRest);
    this.#depth.draw(camera, shaded, atRest);
    for (const layer of tilings) tiles(camera, layer.seenBy(camera).levels);
    drawGrid(camera);
    outline(camera, answer.outlined, "#ffffffd0", answer.outlined.length > MOST_BOLD ? 1 : 1.5);
    points(camera, answer.points);
    if (atRest) {
      const { scale } = this.#depth;
      const levels = tilings.flatMap((layer) => layer.seenBy(camera).levels);
      showLegend({
        depth: scale.most > 0 && { ...scale, unit, inCells },
        isAnswer,
        outlined: levels
          .filter(({ shapes }) => shapes.length)
          .map(({ element }) => noun(element.name)),
        points: answer.points,
      });
    }
  }

  #mark(camera) {
    outline(camera, this.#chosen.parts, "#05070fa0", 1);
    outline(camera, this.#chosen.shapes, "#ffffff", 2);
    outline(camera, this.#pointed, "#ffffff", 1.5);
    if (this.#answer.pin) crosshair(camera, this.#answer.pin);
  }

  #point(pixel) {
    const camera = this.map.camera();
    const position = pixel && camera.positionAt(pixel);
    showReadout(position ?? this.map.center, this.map.field);
    clearTimeout(this.#resting);
    this.#askAbout(null);
    if (!position) {
      showTip(null);
      this.highlight([]);
      return;
    }
    const { unit, whole, layer, inCells } = this.#foreground(camera);
    const depth = this.#depth.at(pixel);
    const deep = depth > 0 && `${counted(depth, unit)} ${inCells ? "touch this cell" : "here"}`;
    const show = (shape) => {
      this.highlight(shape ? [shape] : []);
      showTip(pixel, [this.pointAt(pixel)?.title, deep, shape?.title]);
    };
    show(inCells ? undefined : topmost(whole, position));
    if (depth > 0 && inCells && layer) {
      this.#resting = setTimeout(() => this.#askAbout(layer, position, show), REST_MILLISECONDS);
    }
  }

  #askAbout = latest(async (signal, layer, position, show) => {
    if (layer) show(await layer.oneAt(position, signal));
  });
}

/** Of the footprints over a position, returns the one whose middle is nearest. */
function topmost(shapes, position) {
  const vector = toVector(position);
  const near = shapes.filter(
    ({ middle, radius }) => dot(middle, vector) >= Math.cos(radius * RADIANS),
  );
  return d3
    .sort(near, ({ middle }) => -dot(middle, vector))
    .find(({ geometry }) => d3.geoContains(geometry, position));
}
