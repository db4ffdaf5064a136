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
      .sort((a, b) => !this.tint(a[0].minimal_group) - !this.tint(b[0].minimal_group));
  }

  /** Returns the name of the dimension that colours the rows of some elements: a view among them. */
  tint(names) {
    return names.find((name) => this.byName.get(name)?.view_of);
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

  /** Returns the element whose timespan says when a row of some elements was observed, if any. */
  clock(names) {
    return this.families("temporal")
      .flat()
      .findLast((element) => names.includes(element.name));
  }

  /**
   * Returns the conditions on an element's governors that a query of it needs.
   *
   * @param chosen the keys to allow, by governor; one that it leaves out may have any
   */
  scope(element, chosen = {}) {
    return element.minimal_group
      .filter((name) => this.byName.get(name)?.governor === name)
      .map((name) => oneOf(name, chosen[name] ?? this.values.get(name)));
  }

  /** Returns the keys that identify a record, by dimension. A sky pixel has only its id. */
  dataId(name, record) {
    const element = this.byName.get(name);
    if (!element) return { [name]: record.id };
    const field = (dimension) => (dimension === name ? element.primary_key : dimension);
    return Object.fromEntries(element.required.map((d) => [d, record[field(d)] ?? record[d]]));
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

/** Returns the conditions that pick out a data ID. */
export const keyed = (dataId) => Object.entries(dataId).map(([name, key]) => oneOf(name, [key]));

export const allOf = (...conditions) => conditions.flat().filter(Boolean).join(" AND ");
