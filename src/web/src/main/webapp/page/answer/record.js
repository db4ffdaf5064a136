// The card over the map, which shows one record with its parents, or one target.
import { parseExact, post, rows, stringifyExact } from "../api.js";
import { byId, fill, html, latest } from "../dom.js";
import { footprint, footprintsOf } from "../map/footprint.js";
import { recalled, remember } from "../state.js";
import { display } from "../words.js";

const MOST_PARTS = 1000;

export class RecordCard {
  /** What had the focus before the card took it. */
  #opener = null;

  constructor(universe, scene) {
    Object.assign(this, { universe, scene });
    byId("record").onkeydown = ({ key }) => {
      if (key === "Escape") this.#close();
    };
  }

  /** Shows the record that the state names, if it names one. */
  restore() {
    this.#clear();
    const id = recalled("id");
    if (id) this.#load((signal) => this.#record(recalled("record"), parseExact(id), false, signal));
  }

  /** Shows the record of an element that a data ID names; with no element, its finest record. */
  open(name, dataId) {
    return this.#load((signal) => this.#record(name, dataId, true, signal));
  }

  /**
   * Shows something that is no record.
   *
   * @param describe is given an abort signal, and returns the card's nodes
   */
  show(title, shapes, describe) {
    remember({ record: "", id: "" });
    return this.#load(async (signal) => {
      this.scene.choose(shapes);
      this.#fill(title, await describe(signal), true);
    });
  }

  #load = latest(
    (signal, task) => task?.(signal),
    (error) => this.#fill("Cannot show it", html("p", { class: "error" }, error.message), false),
  );

  async #record(wanted, dataId, chosenNow, signal) {
    const expanded = await post("expand", dataId, signal);
    const records = Object.entries(expanded.records).filter(([, record]) => record);
    const placed = records.filter(([, record]) => record.region);
    const [name, record] =
      records.find(([other]) => other === wanted) ?? placed.at(-1) ?? records.at(-1);
    remember({ record: name, id: stringifyExact(dataId) });
    const others = records.filter(([other]) => other !== name).reverse();
    const nodes = [
      fieldList(record),
      others.length > 0 && html("h3", {}, wanted ? "Parents" : "Other records"),
      others.map(([other, parent]) => this.#parent(other, parent)),
    ];
    this.#fill(`${name} ${display(this.universe.dataId(name, record)[name])}`, nodes, chosenNow);
    const isFinest = ([one]) =>
      !placed.some(
        ([other]) => other !== one && this.universe.byName.get(other)?.required.includes(one),
      );
    const shapes = (record.region && wanted ? [[name, record]] : placed.filter(isFinest)).map(
      ([, { region }]) => footprint(region.pos),
    );
    this.scene.choose(shapes);
    if (chosenNow && shapes.length) this.scene.map.reveal(shapes.at(-1));
    this.scene.choose(shapes, await this.#parts(name, record, signal));
  }

  #fill(title, nodes, chosenNow) {
    const card = byId("record");
    if (!card.contains(document.activeElement)) this.#opener = document.activeElement;
    const close = html("button", { "aria-label": "Close", click: () => this.#close() }, "×");
    fill(card, html("h2", {}, title, close), nodes).scrollTop = 0;
    if (chosenNow) card.focus();
  }

  /** Returns the footprints that belong to a record in the next finer member of its family. */
  async #parts(name, record, signal) {
    const finer = this.universe
      .families("spatial")
      .flat()
      .find((element) => element.name !== name && element.required.includes(name));
    if (!finer || !record.region) return [];
    const data_id = this.universe.dataId(name, record);
    const query = { records: finer.name, data_id, fields: ["region"], limit: MOST_PARTS };
    return (await rows(query, signal)).flatMap(footprintsOf);
  }

  #parent(name, record) {
    const dataId = this.universe.dataId(name, record);
    return html(
      "details",
      {},
      html("summary", {}, html("small", {}, name), display(dataId[name])),
      fieldList(record),
      html("button", { click: () => this.open(name, dataId) }, `Open this ${name}`),
    );
  }

  #clear() {
    this.#load(null);
    fill(byId("record"));
    this.scene.choose([]);
  }

  #close() {
    this.#clear();
    remember({ record: "", id: "" });
    byId("results").querySelector("[aria-current]")?.removeAttribute("aria-current");
    this.#opener?.focus();
  }
}

/** Gives each vertex of a polygon, or bound of a timespan, a line of its own. */
function lines(value) {
  const text = display(value);
  if (value.scale) return text.replace(" – ", " –\n");
  return value.pos?.startsWith("POLYGON") ? text.replace(/ (\S+ \S+)/g, "\n$1") : text;
}

export function fieldList(record) {
  const entries = Object.entries(record).map(([name, value]) => [
    html("dt", {}, name),
    value === null ? html("dd", { class: "muted" }, "null") : html("dd", {}, lines(value)),
  ]);
  return html("dl", {}, entries);
}
