// Where the table's rows come from: the server, a page at a time, or a list that the page holds.
import { API, count, parameters, post } from "../api.js";
import { footprintsOf } from "../map/footprint.js";
import { recalled, remember } from "../state.js";
import { downloads, FORMATS, serverFile } from "./downloads.js";
import { PAGE_SIZE } from "./results.js";

/** The rows of a query. The table and the downloads are made from the one query, in one order. */
export class QueryRows {
  /** The key of the order, with a leading - if it descends. */
  order = recalled("order_by");
  footprints = footprintsOf;
  /** The cursor of each page that has been seen, and of the one after. */
  #cursors = [""];

  /** @param choose is given a row that the user opens */
  constructor(universe, query, choose) {
    Object.assign(this, { universe, query, choose });
    /** Whether to offer the sky that the rows cover. */
    this.isSpatial = Boolean(universe.byName.get(query.records)?.spatial);
  }

  /** Returns the query in the order that the user chose, if there is one. */
  ordered() {
    return this.order ? { ...this.query, order_by: this.order.split(",") } : this.query;
  }

  async page(index, signal) {
    const { rows, next, notices } = await this.fetch(this.#cursors[index], signal);
    this.#cursors[index + 1] = next;
    return { rows, more: Boolean(next), notices };
  }

  fetch(cursor, signal) {
    return post("query", { ...this.ordered(), limit: PAGE_SIZE, cursor }, signal);
  }

  count(signal) {
    return count(this.query, signal);
  }

  async why(signal) {
    const { messages } = await post("query/explain", this.query, signal);
    return messages.map((message) => `${message[0].toUpperCase()}${message.slice(1)}.`);
  }

  sort(key) {
    this.order = key;
    remember({ order_by: key });
  }

  columns(rows) {
    const fields = this.universe.byName.get(this.query.records)?.fields ?? [];
    return [...new Set(rows.flatMap(Object.keys))].map((name) => {
      const value = rows.find((row) => row[name] != null)?.[name];
      const key = value?.scale ? `${name}.begin` : name;
      return {
        name,
        key: !value?.pos && key,
        doc: fields.find((field) => field.name === name)?.doc,
      };
    });
  }

  get downloads() {
    const name = this.query.records ?? "data-ids";
    const files = FORMATS.map(({ label, format, extension }) =>
      serverFile(
        label,
        `${name}.${extension}`,
        `${API}query?${parameters({ ...this.ordered(), format })}`,
      ),
    );
    const { records, dimensions, where } = this.query;
    const coverage = `${API}query/moc?${parameters({ records, dimensions, where, format: "fits" })}`;
    const isWhole = records && !this.query.fields;
    const forButler = `${API}query?${parameters({ ...this.ordered(), format: "parquet" })}`;
    return downloads(
      "Download",
      files,
      isWhole && serverFile("Butler Parquet", `${name}.parquet`, forButler),
      this.isSpatial && serverFile("MOC", `${name}-moc.fits`, coverage),
    );
  }
}

/** Rows that are all at hand, which are paged and sorted here. */
export class HeldRows {
  order = "";

  /**
   * @param columns as `table` takes them
   * @param footprints returns those of a row
   * @param empty what to say if there is no row
   */
  constructor(rows, { columns, choose, footprints, downloads, empty }) {
    Object.assign(this, { rows, choose, footprints, downloads });
    this.columns = () => columns.map((column) => ({ key: column.name, ...column }));
    this.why = () => [empty];
  }

  page(index) {
    const end = (index + 1) * PAGE_SIZE;
    return { rows: this.rows.slice(index * PAGE_SIZE, end), more: end < this.rows.length };
  }

  count() {
    return this.rows.length;
  }

  /** Nulls come last either way, as they do from the server. */
  sort(order) {
    this.order = order;
    const key = order.replace(/^-/, "");
    const compare = key === order ? d3.ascending : d3.descending;
    this.rows = d3.sort(
      this.rows,
      (a, b) => (a[key] == null) - (b[key] == null) || compare(a[key], b[key]) || 0,
    );
  }
}
