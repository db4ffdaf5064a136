// The table under the map: a page of rows, their count, and their downloads.
import { byId, fill, html, latest } from "../dom.js";
import { grouped } from "../words.js";
import { table } from "./table.js";

export const PAGE_SIZE = 50;

export class Results {
  #source = null;
  #page = 0;
  #shown = 0;
  #total = null;

  constructor(universe, display) {
    Object.assign(this, { universe, display });
    byId("previous").onclick = () => this.#turn(this.#page - 1);
    byId("next").onclick = () => this.#turn(this.#page + 1);
  }

  /** Empties the table, and leaves some lines in its place. */
  clear(...lines) {
    this.#source = null;
    this.#turn();
    byId("answer").hidden = true;
    this.#explain(lines);
  }

  /**
   * Shows the first page of some rows, then counts them.
   *
   * @param source a `QueryRows` or a `HeldRows`
   * @return the count
   */
  async show(source, signal) {
    this.#source = source;
    this.#total = null;
    await this.#fetch(0, signal);
    const total = this.#total ?? (await source.count(signal));
    signal.throwIfAborted();
    this.#total = total;
    this.#showCount();
    return total;
  }

  /** With no page, only stops waiting for the last. */
  #turn = latest(
    async (signal, page) => page !== undefined && (await this.#fetch(page, signal)),
    (error) => this.display.fail(error),
  );

  async #fetch(page, signal) {
    const source = this.#source;
    const { rows, more, notices = [] } = await source.page(page, signal);
    const why = rows.length ? [] : await source.why(signal);
    signal.throwIfAborted();
    this.display.note(notices);
    this.#page = page;
    this.#shown = rows.length;
    if (!more) this.#total = page * PAGE_SIZE + rows.length;
    const focus = document.activeElement;
    if (rows.length) fill(byId("results"), this.#table(source, rows)).scrollTop = 0;
    else this.#explain(why);
    byId("previous").disabled = page === 0;
    byId("next").disabled = !more;
    byId("pager").hidden = page === 0 && !more;
    fill(byId("downloads"), rows.length > 0 && source.downloads);
    byId("answer").hidden = false;
    this.#showCount();
    if (focus.disabled) byId("pager").querySelector(":enabled")?.focus();
    const column = focus.dataset.column;
    if (column)
      byId("results")
        .querySelector(`[data-column="${CSS.escape(column)}"]`)
        ?.focus();
  }

  #explain(lines) {
    fill(
      byId("results"),
      lines.map((line) => html("p", { class: "muted" }, line)),
    );
  }

  #showCount() {
    const before = this.#page * PAGE_SIZE;
    const total = this.#total === null ? "…" : grouped(this.#total);
    byId("count").textContent = this.#shown
      ? `Rows ${grouped(before + 1)}–${grouped(before + this.#shown)} of ${total}`
      : "No rows";
  }

  #table(source, rows) {
    return table(this.universe, rows, {
      columns: source.columns(rows),
      order: source.order,
      sort: (key) => {
        source.sort(key);
        this.#turn(0);
      },
      choose: source.choose,
      point: (row) => this.display.scene.highlight(row ? source.footprints(row) : []),
    });
  }
}
