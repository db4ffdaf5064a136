// The Search tab: what covers a position, a cone or a record's region; or, with none, the survey.
import { count, parseExact, rows } from "../api.js";
import { breakdown } from "../answer/breakdown.js";
import { QueryRows } from "../answer/rows.js";
import { html, toggle } from "../dom.js";
import { footprintsOf } from "../map/footprint.js";
import {
  angleText,
  circle,
  galactic,
  parsePosition,
  sexagesimal,
  spot,
  WHOLE_SKY,
} from "../map/sphere.js";
import { recalled, refine } from "../state.js";
import { allOf, keyed } from "../universe.js";
import { grouped, noun, recordName } from "../words.js";
import { positionText } from "./lookup.js";
import { SearchBox } from "./searchbox.js";

/** The most footprints of an answer that are outlined unasked. More would be a tangle. */
const MOST_OUTLINED = 30;
/** What the table does not list is counted only this far, which bounds the wait. */
const MOST_COUNTED = 1_000_000;

export class SearchTab {
  isFiltered = true;

  constructor(survey) {
    this.survey = survey;
    this.box = new SearchBox(survey);
    if (survey.specimen) this.box.suggest(survey.specimen);
    /** A point has no size, so the map goes to it with room for a footprint that covers it. */
    this.leastField = 3.2 * survey.typicalRadius;
  }

  async answer(display, signal) {
    const { survey } = this;
    const { universe } = survey;
    const element = survey.element(recalled("list"));
    if (!element) {
      display.results.clear(
        "Nothing in this registry has a region. The Query tab lists its records.",
      );
      return;
    }
    const place = await this.#place(signal);
    this.box.restore(place.text);
    display.scene.present({ pin: place.pin, outlined: place.outlined });
    if (place.extent) display.frame(place.extent, this.leastField);
    display.summarize(place.heading);

    const where = (listed) => allOf(survey.filters(listed, place.keys), place.conditions(listed));
    const query = { records: element.name, where: where(element), ...listing(universe, element) };
    const open = (row) => display.record.open(element.name, universe.dataId(element.name, row));
    const source = new QueryRows(universe, query, open);
    source.why = () => [this.#whyNothing(element, place)];
    const total = await display.results.show(source, signal);

    const choice = async (other) => {
      const found =
        other === element
          ? total
          : await count(
              { records: other.name, where: where(other), limit: MOST_COUNTED + 1 },
              signal,
            );
      const attributes = {
        id: `count-${other.name}`,
        click: () => refine({ list: other.name, order_by: "" }),
      };
      return toggle(
        other === element,
        attributes,
        html(
          "b",
          {},
          other !== element && found > MOST_COUNTED
            ? `over ${grouped(MOST_COUNTED)}`
            : grouped(found),
        ),
        ` ${noun(other.name, found)}`,
      );
    };
    const group = element.minimal_group;
    const [plot, ...choices] = await Promise.all([
      breakdown({ universe, query, group, total, card: display.record }, signal),
      ...survey.families.flat().map(choice),
    ]);
    display.summarize(
      place.heading,
      html(
        "div",
        { class: "counts", role: "group", "aria-label": "What the table lists" },
        choices,
      ),
      total === 0 && html("p", {}, this.#whyNothing(element, place)),
      plot,
    );
    if (total <= MOST_OUTLINED && !survey.main.includes(element)) {
      const found = await rows({ ...query, fields: ["region"] }, signal);
      display.scene.present({ outlined: [...place.outlined, ...found.flatMap(footprintsOf)] });
    }
  }

  /** Reads the question: its words, its marks on the map, and its conditions on an element. */
  async #place(signal) {
    const position = parsePosition(recalled("at"));
    if (position) return cone(position, Number(recalled("radius")) || 0, recalled("name"));
    const element = this.survey.families.flat().find(({ name }) => name === recalled("of"));
    if (element) {
      const keys = parseExact(recalled("keys"));
      const found = await rows(
        { records: element.name, data_id: keys, fields: ["region"] },
        signal,
      );
      const outlined = found.flatMap(footprintsOf);
      return {
        text: `${element.name} ${keys[element.name]}`,
        heading: heading(recordName(element, keys), "What belongs to it, and what overlaps it"),
        keys,
        outlined,
        extent: outlined[0],
        conditions: () => keyed(keys),
      };
    }
    return {
      text: "",
      heading: heading("The whole survey", "Search, or click the map, to see what covers a place."),
      outlined: [],
      extent: WHOLE_SKY,
      conditions: () => [],
    };
  }

  #whyNothing(element, place) {
    const filtered = this.survey.main.includes(element) && this.survey.isFiltered();
    const what = `No ${noun(element.name, 1)}`;
    if (!place.text) return `${what} passes the filters above the map.`;
    return `${what} ${filtered ? "that passes the filters above the map " : ""}covers this place.`;
  }
}

/**
 * Chooses the columns and order of a list of records. They are the record's own, with its band and
 * time near the front, since those are what people look for.
 */
export function listing(universe, element) {
  const clock = universe.clock(element.minimal_group);
  const span = clock && (clock === element ? "timespan" : `${clock.name}.timespan`);
  const own = element.fields.map(({ name }) => name).filter((name) => name !== element.primary_key);
  const fields = [...element.required, universe.tint(element.minimal_group), span, ...own];
  const keys = d3.sort(
    element.required,
    (name) => name !== element.governor,
    (name) => name !== clock?.name,
  );
  return { fields: [...new Set(fields.filter(Boolean))], order_by: keys };
}

function cone(position, radius, name) {
  const numbers = positionText(position).split(" ");
  const region = radius
    ? `CIRCLE(${[...numbers, radius].join(", ")})`
    : `POINT(${numbers.join(", ")})`;
  const [l, b] = galactic(position).map((value) => value.toFixed(2));
  const within = radius ? `Within ${angleText(radius)} of ` : "";
  const degrees = `RA ${numbers[0]}°, Dec ${numbers[1]}° · l ${l}°, b ${b}°`;
  return {
    text: [name || numbers.join(" "), radius && angleText(radius)].filter(Boolean).join(" "),
    heading: heading(
      within + (name || sexagesimal(position)),
      name && sexagesimal(position),
      degrees,
    ),
    pin: position,
    outlined: radius ? [circle(position, radius)] : [],
    extent: spot(position, radius),
    conditions: (element) => [`${element.name}.region OVERLAPS ${region}`],
  };
}

function heading(title, ...lines) {
  return [html("h2", {}, title), lines.map((line) => line && html("p", { class: "muted" }, line))];
}
