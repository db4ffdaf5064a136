// A page of rows whose headings sort and whose rows can be chosen, by pointer or by key.
import { html, swatch } from "./dom.js";
import { display } from "./universe.js";

/**
 * @param fields what is known of the columns
 * @param order the key of the present order, with a leading - if it descends
 */
export function table(universe, rows, { fields, order, sort, choose }) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const isNumeric = (name) => rows.some((row) => ["number", "bigint"].includes(typeof row[name]));
  const alignment = new Map(columns.map((name) => [name, isNumeric(name) ? "numeric" : null]));

  const heading = (name) => {
    const field = fields.find((known) => known.name === name);
    const key = field?.type === "timespan" ? `${name}.begin` : name;
    const direction = order === key ? "ascending" : order === `-${key}` ? "descending" : null;
    const click = () => sort(order === key ? `-${key}` : key);
    const sortable = !rows.some((row) => row[name]?.pos);
    return html(
      "th",
      { scope: "col", title: field?.doc, "aria-sort": direction, class: alignment.get(name) },
      sortable ? html("button", { click, "data-column": name }, name) : name,
    );
  };

  const cell = (name, value) =>
    html(
      "td",
      { class: alignment.get(name) },
      universe.byName.get(name)?.view_of && swatch(universe.colour(name, value)),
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
    const attributes = { tabindex: index ? -1 : 0, click: select, keydown };
    const node = html(
      "tr",
      attributes,
      columns.map((name) => cell(name, row[name])),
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
