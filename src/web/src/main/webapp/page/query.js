// The query panel: the form, a page of the answer, and its downloads.
import { downloadLink, post } from "./api.js";
import { byId, fill, grouped, html, latest, report } from "./dom.js";
import { Editor, FUNCTIONS, KEYWORDS } from "./editor.js";
import { recalled, remember } from "./link.js";
import { footprint } from "./footprint.js";
import { table } from "./table.js";
import { literal } from "./universe.js";

const PAGE_SIZE = 50;
const FORMATS = { CSV: "csv", VOTable: "votable", JSON: "json", "JSON Lines": "ndjson", Parquet: "parquet" };

const names = (text) => text.split(/[\s,]+/).filter(Boolean);

export class QueryPanel {
  #query = null;
  /** The cursor of each page that has been seen, and of the one after. */
  #cursors = [];
  #page = 0;
  #shown = 0;
  #total = null;

  /** @param open shows a record, given its element (or null) and data ID */
  constructor(universe, map, open) {
    Object.assign(this, { universe, map, open });
    this.subject = new Editor(byId("subject-editor"), () => this.#subjects());
    this.where = new Editor(byId("where-editor"), (before) => this.#words(before));
    byId("ask").onsubmit = (event) => {
      event.preventDefault();
      const subject = this.subject.text.trim();
      const kind = byId("kind").value;
      this.ask({ [kind]: kind === "records" ? subject : names(subject), where: this.where.text });
    };
    byId("previous").onclick = () => this.#turn(this.#page - 1);
    byId("next").onclick = () => this.#turn(this.#page + 1);
  }

  /** Runs the query of the link that was opened, and tells whether it had one. */
  restore() {
    const [records, dimensions] = [recalled("records"), names(recalled("dimensions"))];
    if (!records && !dimensions.length) return false;
    const subject = records ? { records } : { dimensions };
    this.ask({ ...subject, where: recalled("where"), order_by: names(recalled("order_by")) });
    return true;
  }

  ask({ records, dimensions, where = "", order_by = [] }) {
    this.#query = { records, dimensions, where, order_by };
    this.#cursors = [""];
    this.#total = null;
    byId("previous").disabled = byId("next").disabled = true;
    byId("kind").value = dimensions ? "dimensions" : "records";
    this.subject.text = records ?? dimensions.join(", ");
    this.where.text = where;
    remember({ records, dimensions: dimensions?.join(), where, order_by: order_by.join() });
    this.#count();
    return this.#turn(0);
  }

  #turn = latest(
    async (signal, page) => {
      const query = this.#query;
      byId("query").setAttribute("aria-busy", "true");
      const { rows, next } = await post(
        "query",
        { ...query, limit: PAGE_SIZE, cursor: this.#cursors[page] },
        signal,
      );
      const why = rows.length ? [] : (await post("query/explain", query, signal)).messages;
      this.#page = page;
      this.#shown = rows.length;
      this.#cursors[page + 1] = next;
      this.#finish("", rows);
      const focused =
        byId("results").contains(document.activeElement) && document.activeElement.dataset.column;
      fill(
        byId("results"),
        rows.length ? this.#table(rows) : why.map((line) => html("p", { class: "muted" }, line)),
      );
      byId("results").scrollTop = 0;
      if (focused) byId("results").querySelector(`[data-column="${focused}"]`)?.focus();
      byId("previous").disabled = page === 0;
      byId("next").disabled = !next;
      fill(byId("downloads"), rows.length > 0 && this.#downloads(rows));
      if (!next) this.#total = page * PAGE_SIZE + rows.length;
      this.#showCount();
      if (this.#total === null) this.#count(query);
    },
    (error) => {
      this.#finish(error.message, []);
      fill(byId("results"));
      this.where.markError(error.column);
    },
  );

  /** Counts the whole answer once its first page is shown. With no query, only stops counting. */
  #count = latest(async (signal, query) => {
    if (!query) return;
    this.#total = (await post("query/count", query, signal)).count;
    this.#showCount();
  });

  #finish(error, rows) {
    byId("query").setAttribute("aria-busy", "false");
    byId("query-error").textContent = error;
    byId("answer").hidden = error !== "";
    this.map.mark({
      answer: rows.filter((row) => row.region?.pos).map((row) => footprint(row.region.pos)),
    });
  }

  #showCount() {
    const before = this.#page * PAGE_SIZE;
    const total = this.#total === null ? "…" : grouped(this.#total);
    byId("count").textContent = this.#shown
      ? `Rows ${grouped(before + 1)}–${grouped(before + this.#shown)} of ${total}`
      : "No rows";
  }

  #table(rows) {
    const query = this.#query;
    const { records } = query;
    return table(this.universe, rows, {
      fields: this.universe.byName.get(records)?.fields ?? [],
      order: query.order_by[0],
      sort: (key) => this.ask({ ...query, order_by: [key] }),
      choose: (row) => this.open(records, records ? this.universe.dataId(records, row) : row),
    });
  }

  #downloads(rows) {
    const given = Object.entries(this.#query).filter(([, value]) => value?.length);
    const parameters = new URLSearchParams(given);
    const name = this.#query.records ?? "data-ids";
    const links = Object.entries(FORMATS).map(([label, format]) =>
      downloadLink(
        label,
        `query?${parameters}&format=${format}`,
        `${name}.${format === "votable" ? "vot" : format}`,
        report,
      ),
    );
    const spatial = rows.some((row) => row.region?.pos);
    return [
      "Download",
      links,
      spatial && downloadLink("MOC", `query/moc?${parameters}&format=fits`, `${name}.fits`, report),
    ];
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
