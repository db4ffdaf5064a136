// A page of rows whose headings sort and whose rows can be chosen, by pointer or by key.
import { html, swatch } from "../dom.js";
import { display } from "../words.js";

/**
 * @param columns each has the `name` of its value in a row, and the `key` that sorts by it if it can
 *     be sorted. It may have a `label` to show instead of the name, a `doc` and a `colour`.
 * @param order the key of the present order, with a leading - if it descends
 * @param point is given the row that the pointer or the focus is on, or null
 */
export function table(universe, rows, { columns, order, sort, choose, point }) {
  const isNumeric = (name) => rows.some((row) => ["number", "bigint"].includes(typeof row[name]));
  const alignment = new Map(columns.map(({ name }) => [name, isNumeric(name) ? "numeric" : null]));

  const heading = ({ name, key, label = name, doc, colour }) => {
    const direction = order === key ? "ascending" : order === `-${key}` ? "descending" : null;
    const click = () => sort(order === key ? `-${key}` : key);
    const words = [colour && swatch(colour), label];
    return html(
      "th",
      { scope: "col", title: doc, "aria-sort": direction, class: alignment.get(name) },
      key ? html("button", { click, "data-column": name }, words) : words,
    );
  };

  const cell = ({ name, label = name, colour }, value) =>
    html(
      "td",
      { class: colour && !value ? "numeric none" : alignment.get(name) },
      universe.byName.get(label)?.view_of && value != null && swatch(universe.colour(label, value)),
      display(value),
    );

  const line = (row, index) => {
    const select = () => {
      node.parentNode.querySelector("[aria-current]")?.removeAttribute("aria-current");
      node.setAttribute("aria-current", "true");
      choose(row);
    };
    const keydown = (event) => {
      if (event.key === "Enter" || event.key === " ") select();
      else if (event.key === "ArrowDown") node.nextSibling?.focus();
      else if (event.key === "ArrowUp") node.previousSibling?.focus();
      else return;
      event.preventDefault();
    };
    const attributes = {
      tabindex: index ? -1 : 0,
      click: select,
      keydown,
      pointerenter: () => point(row),
      focus: () => point(row),
      pointerleave: () => point(null),
      blur: () => point(null),
    };
    const node = html(
      "tr",
      attributes,
      columns.map((column) => cell(column, row[column.name])),
    );
    return node;
  };

  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, columns.map(heading))),
    html("tbody", {}, rows.map(line)),
  );
}
