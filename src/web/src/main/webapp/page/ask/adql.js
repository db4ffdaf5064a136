// The ADQL tab: a query to the TAP service, with its rows in the table and on the map.
import { downloads, serverFile } from "../answer/downloads.js";
import { bandBars } from "../answer/plots.js";
import { fieldList } from "../answer/record.js";
import { HeldRows } from "../answer/rows.js";
import { byId, html, offer } from "../dom.js";
import { footprint } from "../map/footprint.js";
import { circle, extent, spot } from "../map/sphere.js";
import { ask, recalled } from "../state.js";
import { counted, grouped } from "../words.js";
import { Editor } from "./editor.js";
import { examples, request, run, tables } from "./tap.js";

const KEYWORDS =
  `SELECT DISTINCT TOP FROM AS JOIN INNER LEFT RIGHT FULL OUTER NATURAL ON USING WHERE AND OR NOT IN
  BETWEEN LIKE ILIKE IS NULL EXISTS GROUP BY HAVING ORDER ASC DESC OFFSET UNION INTERSECT EXCEPT ALL WITH`.split(
    /\s+/,
  );
const FUNCTIONS =
  `COUNT MIN MAX SUM AVG ABS ROUND FLOOR CEILING POINT CIRCLE BOX POLYGON CONTAINS INTERSECTS DISTANCE
  AREA CENTROID COORD1 COORD2`.split(/\s+/);
const FORMATS = [
  ["CSV", "csv", "csv"],
  ["TSV", "tsv", "tsv"],
  ["VOTable", "votable", "vot"],
  ["FITS", "fits", "fits"],
  ["Parquet", "parquet", "parquet"],
];
/** The most rows that the page holds. A download has no such limit. */
const MOST_ROWS = 10_000;
const SHAPE = /^(POLYGON|CIRCLE|POSITION|UNION|INTERSECTION|RANGE|ELLIPSE)\s/i;

export class AdqlTab {
  isFiltered = false;
  #tables = null;

  constructor(survey) {
    this.survey = survey;
    this.editor = new Editor(byId("adql-editor"), {
      candidates: () => this.#words(),
      keywords: [...KEYWORDS, ...FUNCTIONS],
      multiline: true,
    });
    byId("adql-form").onsubmit = (event) => {
      event.preventDefault();
      ask("adql", { adql: this.editor.text });
    };
    byId("adql-examples").onchange = ({ target }) => {
      if (target.value) ask("adql", { adql: target.value });
    };
    byId("tap-address").textContent = new URL("tap", location.href).href;
  }

  async answer(display, signal) {
    const query = recalled("adql");
    if (query) this.editor.text = query;
    if (!this.#tables) await this.#learnService();
    signal.throwIfAborted();
    const menu = byId("adql-examples");
    menu.value = [...menu.options].some(({ value }) => value === query) ? query : "";
    if (!query.trim()) {
      display.results.clear(
        "Press Run, or choose another example. Rows that have s_region, or s_ra and s_dec, are drawn on the map.",
      );
      return;
    }

    const { columns, rows, overflow, notices } = await run(query, MOST_ROWS, signal);
    display.note(notices);
    const index = (label) => columns.findIndex((column) => column.label.toLowerCase() === label);
    const place = placer(index, rows);
    const places = new Map(rows.map((row) => [row, place?.(row)]));
    const marked = (row) => {
      const shape = places.get(row);
      if (!shape) return [];
      return [shape.geometry ? shape : circle(shape.position, display.scene.map.field / 50)];
    };
    const open = (row) => {
      const shape = places.get(row);
      if (shape?.geometry) display.scene.map.reveal(shape);
      else if (shape) display.scene.map.look(shape.position, Math.min(display.scene.map.field, 90));
      const fields = Object.fromEntries(columns.map(({ label }, i) => [label, row[i]]));
      display.record.show(`Row ${grouped(rows.indexOf(row) + 1)}`, marked(row), () =>
        fieldList(fields),
      );
    };

    const drawn = rows.filter((row) => places.get(row));
    const shapes = drawn.map((row) => places.get(row));
    if (shapes[0]?.geometry) display.scene.present({ shaded: shapes });
    else
      display.scene.present({
        points: drawn.map((row) => ({ ...places.get(row), choose: () => open(row) })),
      });
    display.frame(extent(shapes), shapes[0]?.geometry ? undefined : 3 * this.survey.typicalRadius);

    const { universe, tint } = this.survey;
    const band = tint ? index(tint) : -1;
    const counts = d3.rollup(
      rows,
      (same) => same.length,
      (row) => row[band],
    );
    const remark = (text) => html("p", { class: "muted" }, text);
    display.summarize(
      html("h2", {}, (overflow ? "The first " : "") + counted(rows.length, "row")),
      overflow &&
        remark(
          "The query has more rows than are shown here. A download has them all, up to the service's limit.",
        ),
      rows.length > 0 &&
        !place &&
        remark("To see rows on the map, select s_region, or s_ra and s_dec."),
      // Rows that are each a band's own total have nothing to count.
      band >= 0 && counts.size < rows.length && bandBars(universe, tint, counts),
    );
    const files = FORMATS.map(([label, format, extension]) =>
      serverFile(label, `adql.${extension}`, ...request(query, format)),
    );
    const source = new HeldRows(rows, {
      columns: columns.map((column, i) => ({ ...column, name: String(i) })),
      choose: open,
      footprints: marked,
      downloads: downloads("Download", files),
      empty: "The query is valid, but no row meets its conditions.",
    });
    await display.results.show(source, signal);
  }

  markError({ line, column }) {
    this.editor.markError(column, line);
  }

  /** Fetches the examples and the names to complete. An empty editor gets the first example. */
  async #learnService() {
    const [offered, known] = await Promise.all([examples(), tables()]);
    this.#tables = known;
    offer(
      byId("adql-examples"),
      [["", "Examples…"], ...offered.map(([name, query]) => [query, name])],
      "",
    );
    if (!this.editor.text) this.editor.text = offered[0]?.[1] ?? "";
  }

  /** Offers the columns of the tables that the query names, then tables and the language's words. */
  #words() {
    const known = [...(this.#tables ?? [])];
    const written = new Set(this.editor.text.toLowerCase().match(/[\w.]+/g));
    return [
      ...known
        .filter(([name]) => written.has(name.toLowerCase()))
        .flatMap(([, columns]) => columns),
      ...known.map(([name]) => name),
      ...KEYWORDS,
      ...FUNCTIONS.map((name) => `${name}(`),
    ];
  }
}

/**
 * Returns the function that finds a row's footprint or else its point, or null if the columns have
 * neither.
 *
 * @param index gives the index of the column of a name, or -1
 */
function placer(index, rows) {
  const region = index("s_region");
  if (rows.some((row) => SHAPE.test(row[region]))) {
    return (row) => SHAPE.test(row[region]) && footprint(row[region]);
  }
  const pairs = [
    ["s_ra", "s_dec"],
    ["ra", "dec"],
  ];
  const pair = pairs.map((names) => names.map(index)).find((found) => !found.includes(-1));
  if (!pair) return null;
  return (row) => {
    const position = pair.map((column) => row[column]);
    return position.every(Number.isFinite) && { ...spot(position), position };
  };
}
