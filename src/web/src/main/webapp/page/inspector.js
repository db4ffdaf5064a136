// The side panel: what covers a position, and one record with its parents.
import { parseExact, post, rows, stringifyExact } from "./api.js";
import { byId, fill, grouped, html, latest, swatch } from "./dom.js";
import { recalled, remember } from "./link.js";
import { footprint } from "./footprint.js";
import { parsePosition, sexagesimal } from "./sphere.js";
import { allOf, display } from "./universe.js";

const MOST_LISTED = 6;
const MOST_PARTS = 1000;

export class Inspector {
  /** @param ask runs a query in the query panel */
  constructor(universe, map, ask) {
    Object.assign(this, { universe, map, ask });
    map.addEventListener("pick", ({ detail }) => {
      this.#close();
      this.cover(detail);
    });
    const input = byId("position");
    input.oninput = () => input.setCustomValidity("");
    byId("go").onsubmit = (event) => {
      event.preventDefault();
      const position = parsePosition(input.value);
      if (position) {
        map.look(position, Math.min(map.field, 8));
        this.#close();
        this.cover(position);
      } else {
        input.setCustomValidity("Write RA and Dec as 150.1 2.2, or as 10:00:24 +02:12:00.");
        input.reportValidity();
      }
    };
  }

  restore() {
    const position = parsePosition(recalled("at"));
    if (position) this.cover(position);
    if (recalled("id")) this.#show(recalled("record"), () => parseExact(recalled("id")), false);
  }

  /** Lists the records of each spatial element whose regions hold a position. */
  cover = latest(
    async (signal, position) => {
      const degrees = position.map((value) => value.toFixed(7).replace(/\.?0+$/, ""));
      remember({ at: degrees.join(" ") });
      this.map.mark({ pin: position });
      const heading = [
        html("h2", {}, sexagesimal(position)),
        html("p", { class: "muted" }, `RA ${degrees[0]}°, Dec ${degrees[1]}°`),
      ];
      fill(byId("covers"), heading);
      const elements = this.universe.families("spatial").flat();
      const lists = await Promise.all(
        elements.map((element) => this.#covering(element, degrees, signal)),
      );
      fill(
        byId("covers"),
        heading,
        lists.some(Boolean) ? lists : html("p", {}, "Nothing covers this position."),
      );
    },
    (error) => fill(byId("covers"), html("p", { class: "error" }, error.message)),
  );

  /** Shows the record of an element that a data ID names; with no element, its finest record. */
  open(name, dataId) {
    return this.#show(name, () => dataId, true);
  }

  async #covering(element, degrees, signal) {
    const { universe } = this;
    const where = allOf(
      universe.scope(element),
      `${element.name}.region OVERLAPS POINT(${degrees.join(", ")})`,
    );
    const tint = universe.tint(element);
    const query = { records: element.name, where };
    const fields = [...new Set([...element.required, tint].filter(Boolean))];
    const found = await rows(
      { ...query, fields, order_by: element.required, limit: MOST_LISTED + 1 },
      signal,
    );
    if (!found.length) return null;
    const total =
      found.length > MOST_LISTED ? (await post("query/count", query, signal)).count : found.length;
    const item = (row) => {
      const dataId = Object.fromEntries(element.required.map((name) => [name, row[name]]));
      const keys = element.required.map((name) =>
        html("span", {}, name !== element.governor && html("small", {}, name), String(row[name])),
      );
      const click = () => this.open(element.name, dataId);
      const colour =
        tint &&
        html(
          "span",
          { class: "tint" },
          swatch(universe.colour(tint, row[tint])),
          String(row[tint]),
        );
      return html("li", {}, html("button", { click }, keys, colour));
    };
    return html(
      "section",
      { "data-element": element.name },
      html(
        "h3",
        {},
        element.name,
        html(
          "button",
          { class: "pill", title: "Show all in the table", click: () => this.ask(query) },
          grouped(total),
        ),
      ),
      html("ul", {}, found.slice(0, MOST_LISTED).map(item)),
    );
  }

  #show = latest(
    async (signal, wanted, keys, chosenNow) => {
      if (!keys) return;
      const dataId = keys();
      const records = Object.entries((await post("expand", dataId, signal)).records).filter(
        ([, record]) => record,
      );
      const placed = records.filter(([, record]) => record.region);
      const [name, record] =
        records.find(([other]) => other === wanted) ?? placed.at(-1) ?? records.at(-1);
      remember({ record: name, id: stringifyExact(dataId) });
      const others = records.filter(([other]) => other !== name).reverse();
      const title = html(
        "h2",
        { tabindex: -1 },
        name,
        html("button", { "aria-label": "Close", click: () => this.#close() }, "×"),
      );
      fill(
        byId("record"),
        title,
        fieldList(record),
        others.length > 0 && html("h3", {}, wanted ? "Parents" : "Other records"),
        others.map(([other, parent]) => this.#parent(other, parent)),
      );
      const shapes = (record.region && wanted ? [[name, record]] : placed).map(([, r]) =>
        footprint(r.region.pos),
      );
      this.map.mark({ chosen: shapes, parts: [] });
      if (chosenNow) {
        if (shapes.length) this.map.reveal(shapes.at(-1));
        byId("inspector").scrollTop = 0;
        title.scrollIntoView({ block: "nearest" });
      }
      this.map.mark({ parts: await this.#parts(name, record, signal) });
    },
    (error) => fill(byId("record"), html("p", { class: "error" }, error.message)),
  );

  /** Returns the footprints that belong to a record in the next finer member of its family. */
  async #parts(name, record, signal) {
    const finer = this.universe
      .families("spatial")
      .flat()
      .find((element) => element.name !== name && element.required.includes(name));
    if (!finer || !record.region) return [];
    const data_id = this.universe.dataId(name, record);
    const found = await rows(
      { records: finer.name, data_id, fields: ["region"], limit: MOST_PARTS },
      signal,
    );
    return found.filter((row) => row.region).map((row) => footprint(row.region.pos));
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

  #close() {
    this.#show();
    fill(byId("record"));
    remember({ record: "", id: "" });
    this.map.mark({ chosen: [], parts: [] });
  }
}

/** Gives each vertex of a polygon, or bound of a timespan, a line of its own. */
function lines(value) {
  const text = display(value);
  if (value.scale) return text.replace(" – ", " –\n");
  return value.pos?.startsWith("POLYGON") ? text.replace(/ (\S+ \S+)/g, "\n$1") : text;
}

function fieldList(record) {
  const entries = Object.entries(record).map(([name, value]) => [
    html("dt", {}, name),
    value === null ? html("dd", { class: "muted" }, "null") : html("dd", {}, lines(value)),
  ]);
  return html("dl", {}, entries);
}
