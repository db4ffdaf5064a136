// The Query tab: records or data IDs by a condition, in the registry's own language.
import { get, parameters, rows } from "../api.js";
import { breakdown } from "../answer/breakdown.js";
import { QueryRows } from "../answer/rows.js";
import { byId, fill, html, report } from "../dom.js";
import { footprint } from "../map/footprint.js";
import { cells, Layer, MOST_SHADED } from "../map/layer.js";
import { extent, parsePosition, sexagesimal, WHOLE_SKY } from "../map/sphere.js";
import { ask, recalled } from "../state.js";
import { literal } from "../universe.js";
import { counted } from "../words.js";
import { Editor } from "./editor.js";
import { examples } from "./examples.js";

const KEYWORDS = ["AND", "OR", "NOT", "IN", "IS", "NULL", "BETWEEN", "LIKE", "OVERLAPS"];
const FUNCTIONS = ["POINT", "CIRCLE", "BOX", "POLYGON", "REGION", "MOC", "GLOB"];

/** An answer of more rows is neither drawn nor plotted, since that would run it several times more. */
const MOST_DRAWN = 1_000_000;
const MOST_OUTLINED = 1000;
/** An answer of so few footprints has outlines as well as shades. */
const FEW = 12;

const names = (text) => text.split(/[\s,]+/).filter(Boolean);

export class QueryTab {
  isFiltered = false;
  #hasExamples = false;

  constructor(survey) {
    this.survey = survey;
    this.universe = survey.universe;
    this.subject = new Editor(byId("subject-editor"), { candidates: () => this.#subjects() });
    this.where = new Editor(byId("where-editor"), {
      candidates: (before) => this.#words(before),
      keywords: [...KEYWORDS, ...FUNCTIONS],
    });
    byId("ask").onsubmit = (event) => {
      event.preventDefault();
      ask("query", {
        [byId("kind").value]: names(this.subject.text).join(),
        where: this.where.text,
      });
    };
  }

  async answer(display, signal) {
    const { universe } = this;
    const [records, dimensions, where] = [
      recalled("records"),
      names(recalled("dimensions")),
      recalled("where"),
    ];
    const asked = records || dimensions.length > 0;
    byId("kind").value = dimensions.length ? "dimensions" : "records";
    this.subject.text = asked
      ? records || dimensions.join(", ")
      : (this.survey.main[0]?.name ?? "");
    this.where.text = where;
    if (!this.#hasExamples) this.#offerExamples().catch(report);
    if (!asked) {
      display.results.clear(
        "Name what to list, write a condition and press Run; or try an example.",
      );
      return;
    }

    const query = records ? { records, where } : { dimensions, where };
    const open = (row) =>
      display.record.open(records, records ? universe.dataId(records, row) : row);
    const source = new QueryRows(universe, query, open);
    const total = await display.results.show(source, signal);
    const pin = parsePosition(recalled("pin"));
    const heading = [html("h2", {}, counted(total, records || "data ID")), pin && pinned(pin)];
    display.summarize(heading);
    display.scene.present({ pin });
    if (total === 0) return;
    if (total > MOST_DRAWN) {
      display.summarize(
        heading,
        html(
          "p",
          { class: "muted" },
          "That is too many to draw. The table and its downloads have them all.",
        ),
      );
      return;
    }
    const subject = universe.byName.get(records)?.required ?? (records || dimensions);
    const { elements: group } = await get(`groups?${parameters({ dimensions: subject })}`, signal);
    const [plot, drawn] = await Promise.all([
      breakdown({ universe, query, group, total, card: display.record }, signal),
      this.#draw(display, query, group, total, signal),
    ]);
    display.summarize(
      heading,
      !drawn && html("p", { class: "muted" }, "These rows have no place on the sky."),
      plot,
    );
  }

  markError({ column }) {
    this.where.markError(column);
  }

  async #offerExamples() {
    this.#hasExamples = true;
    const button = ([title, query]) =>
      html("button", { class: "pill", click: () => ask("query", query) }, title);
    fill(byId("examples"), "Try", (await examples(this.survey)).map(button));
  }

  /** Shades the answer's regions, takes the map to them, and tells whether there are any. */
  async #draw(display, query, group, total, signal) {
    const { universe } = this;
    const finest = this.survey.families.map(
      (members) => members.findLast(({ name }) => group.includes(name))?.name,
    );
    const pixels = group.filter((name) => !universe.byName.has(name));
    const placed = [...finest.filter(Boolean), ...pixels];
    const [first, ...others] = placed.includes(query.records) ? [query.records] : placed;
    if (!first) {
      display.frame(WHOLE_SKY);
      return false;
    }
    let parts;
    if (total > MOST_SHADED) {
      const element = first === query.records && universe.byName.get(first);
      parts = {
        shaded: await cells(query, this.survey.typicalRadius / 4, signal),
        unit: query.records ?? "row",
        layer:
          element &&
          new Layer(this.survey, [element], true).select(query.where.trim() && `(${query.where})`),
      };
    } else {
      const column = (name) => (name === query.records ? "region" : `${name}.region`);
      const keys = universe.byName.get(first)?.required ?? [first];
      const found = await rows(
        { ...query, fields: [...keys, ...[first, ...others].map(column)] },
        signal,
      );
      // A join gives a region once for each of its partners, but it is one footprint.
      const distinct = (name, identify) => {
        const regions = new Map(found.map((row) => [identify(row), row[column(name)]]));
        return [...regions.values()].filter(Boolean).map(({ pos }) => footprint(pos));
      };
      const shaded = distinct(first, (row) => keys.map((key) => row[key]).join("\n"));
      const partners = others.flatMap((name) => distinct(name, (row) => row[column(name)]?.pos));
      const outlined = [
        ...(shaded.length <= FEW ? shaded : []),
        ...(partners.length <= MOST_OUTLINED ? partners : []),
      ];
      parts = { shaded, unit: first, outlined };
    }
    display.scene.present(parts);
    display.frame(extent(parts.shaded));
    return parts.shaded.length > 0;
  }

  #subjects() {
    const all = byId("kind").value === "records";
    const stored = this.universe.elements.filter((element) => all || element.primary_key);
    const pixels = Object.entries(this.universe.registry.skypix).flatMap(([system, deepest]) =>
      d3.range(deepest + 1).map((level) => system + level),
    );
    return [...stored.map((element) => element.name), ...pixels];
  }

  /** After a comparison with a dimension whose values are known, offers those; otherwise names. */
  #words(before) {
    const compared = /(\w+)\s*(?:!?=|IN\s*\((?:\s*'[^']*'\s*,)*)\s*$/i.exec(before)?.[1];
    if (this.universe.values.has(compared)) return this.universe.values.get(compared).map(literal);
    const asked = names(this.subject.text);
    const elements = d3.sort(this.universe.elements, (element) => !asked.includes(element.name));
    return [
      ...elements.map((element) => element.name),
      ...KEYWORDS,
      ...FUNCTIONS.map((name) => `${name}(`),
      ...elements.flatMap(({ name, fields, temporal }) => [
        ...fields.map((field) => `${name}.${field.name}`),
        ...(temporal ? [`${name}.timespan.begin`, `${name}.timespan.end`] : []),
      ]),
    ];
  }
}

function pinned(position) {
  const click = () => ask("search", { at: recalled("pin") }, { move: false });
  return html(
    "p",
    { class: "muted" },
    `This link also marks ${sexagesimal(position)}. `,
    html("button", { class: "link", id: "ask-pin", click }, "What covers it?"),
  );
}
