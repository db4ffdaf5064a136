// What the registry says of its elements. The page knows no element by name.
import { get, rows } from "./api.js";

/** The usual colours of optical bands. Other values share the rest of the palette. */
const BANDS = {
  u: "#7c8cff",
  g: "#3ddc97",
  r: "#ff5f6d",
  i: "#ffb347",
  z: "#d78cff",
  y: "#5fd4f4",
};
const PALETTE = [...Object.values(BANDS), "#f7e26b", "#ff8fc7", "#b4e06a", "#c9a27e"];
export const NEUTRAL = "#8fb0e0";

export class Universe {
  /** The keys of each governor, and of each view such as the bands. */
  values = new Map();

  static async load() {
    const universe = new Universe(...(await Promise.all([get("elements"), get("registry")])));
    const listed = universe.elements.filter((e) => e.governor === e.name || e.view_of);
    await Promise.all(
      listed.map(async ({ name }) => {
        const found = await rows({ dimensions: [name], order_by: [name], limit: 1000 });
        universe.values.set(
          name,
          found.map((row) => row[name]),
        );
      }),
    );
    return universe;
  }

  constructor(elements, registry) {
    this.elements = elements;
    this.registry = registry;
    this.byName = new Map(elements.map((element) => [element.name, element]));
  }

  count(element) {
    return this.registry.counts[element.name] ?? this.values.get(element.name)?.length ?? 0;
  }

  /**
   * Returns the families of a space, each as its members that have records, coarsest first.
   * Families that have colours, which are the observations, come before the rest.
   */
  families(space) {
    return Object.values(this.registry.families[space] ?? {})
      .map((names) =>
        names
          .map((name) => this.byName.get(name))
          .filter((e) => this.count(e))
          .reverse(),
      )
      .filter((members) => members.length)
      .sort((a, b) => !this.tint(a[0]) - !this.tint(b[0]));
  }

  /** Returns the name of the dimension that colours an element: a view that it implies. */
  tint(element) {
    return element.minimal_group.find((name) => this.byName.get(name)?.view_of);
  }

  colour(dimension, value) {
    if (!dimension) return NEUTRAL;
    if (Object.hasOwn(BANDS, value)) return BANDS[value];
    const values = this.values.get(dimension);
    const free = PALETTE.filter((colour) => !values.some((other) => BANDS[other] === colour));
    const others = values.filter((other) => !Object.hasOwn(BANDS, other));
    return free[others.indexOf(value) % free.length] ?? NEUTRAL;
  }

  /** Returns a view's values, with optical bands in order of wavelength. */
  spectrum(dimension) {
    const place = (value) => Object.keys(BANDS).indexOf(value) + 1 || Infinity;
    return [...this.values.get(dimension)].sort((a, b) => place(a) - place(b) || 0);
  }

  /** Returns the conditions on an element's governors that a query of it needs. */
  scope(element, chosen = {}) {
    return element.minimal_group
      .filter((name) => this.byName.get(name)?.governor === name)
      .map((name) => oneOf(name, name in chosen ? [chosen[name]] : this.values.get(name)));
  }

  /** Returns the keys that identify a record, by dimension. A sky pixel has only its id. */
  dataId(name, record) {
    const element = this.byName.get(name);
    if (!element) return { [name]: record.id };
    const field = (dimension) => (dimension === name ? element.primary_key : dimension);
    return Object.fromEntries(element.required.map((d) => [d, record[field(d)]]));
  }
}

/** Writes a key in the query language. */
export function literal(value) {
  return typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value);
}

export function oneOf(name, values) {
  if (values.length === 1) return `${name} = ${literal(values[0])}`;
  return `${name} IN (${values.map(literal).join(", ") || "NULL"})`;
}

export const allOf = (...conditions) => conditions.flat().filter(Boolean).join(" AND ");

/** Writes a field's value for reading. */
export function display(value) {
  if (value === null || value === undefined) return "";
  if (typeof value !== "object") return String(value);
  if ("pos" in value) return value.pos.replace(/(\.\d{5})\d+/g, "$1");
  if (value.begin && value.begin === value.end) return "empty";
  const bound = (time) => time?.replace(/\.?0*$/, "") ?? "unbounded";
  return `${bound(value.begin)} – ${bound(value.end)} TAI`;
}
