// Finds what the search box's text means: a position, an id or a stored name, and a radius.
import { rows, stringifyExact } from "../api.js";
import { footprintsOf } from "../map/footprint.js";
import { extent, parsePosition, rounded, toPosition } from "../map/sphere.js";
import { allOf, literal, oneOf } from "../universe.js";
import { noun, recordName } from "../words.js";

const UNITS = [
  [/^(°|d|degs?|degrees?|)$/, 1],
  [/^('|′|’|arcmins?|arcminutes?)$/, 60],
  [/^("|″|”|''|arcsecs?|arcseconds?)$/, 3600],
];
const RADIUS = /^(.+?)[\s,]+((?:r|radius)\s*=?\s*)?(\d+\.?\d*|\.\d+)\s*([^\s\d]*)$/i;
/** The fields in which a survey names what it aimed at. */
const NAMING = /name|target|object|field/;
const MOST_SAMPLED = 500;
/** Visits of one name that spread over more than this many of their own radii are not one place. */
const SCATTERED = 4;

/**
 * Returns what some text may mean, each as a `title` with the `tab` and `question` that show it.
 *
 * @throws Error that says what to write, if it means nothing
 */
export async function lookUp(survey, text, signal) {
  // A number at the end may be part of a name, or the seconds of a position.
  const whole = await places(survey, text, "", signal);
  const [, subject, announced, number, unit] = RADIUS.exec(text) ?? [];
  const perDegree = subject && UNITS.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1];
  if (whole.length) return whole;
  if (perDegree && (unit || announced || parsePosition(subject))) {
    const radius = number / perDegree;
    if (radius > 180) throw new Error("A radius can be at most 180°.");
    const found = await places(survey, subject, radius ? String(radius) : "", signal);
    if (found.length) return found;
  }
  throw new Error(
    /^[\d\s.,:+−-]+$/.test(text) && /[\s,]/.test(text)
      ? "That is not a position. Write RA and Dec as 150.1 2.2, or as 10:00:24 +02:12:00, with Dec from −90 to 90."
      : `Nothing here has the name or id “${text}”. Only this registry's own names are known, so try the object's coordinates.`,
  );
}

/** Returns the fields of an element that may hold a target's name, likeliest first. */
export function namingFields(element) {
  const fields = element.fields.filter(({ name, type }) => type === "string" && NAMING.test(name));
  const names = fields
    .map(({ name }) => name)
    .filter((name) => !element.minimal_group.includes(name));
  return d3.sort(names, (name) => element.alternate_keys?.includes(name));
}

export const positionText = (position) => position.map((value) => rounded(value, 7)).join(" ");

async function places(survey, text, radius, signal) {
  const position = parsePosition(text);
  if (position) return [{ tab: "search", question: { at: positionText(position), radius } }];
  const identified = await byKey(survey, text, radius, signal);
  return identified.length ? identified : byName(survey, text, radius, signal);
}

/** Finds "237" or "tract 237" among the elements that one number identifies within their governor. */
async function byKey({ universe, families }, text, radius, signal) {
  const [, word, id] = /^(?:([a-z_]+)\s*[=:#]?\s*)?(\d{1,19})$/i.exec(text) ?? [];
  if (!id || BigInt(id) >= 2n ** 63n) return [];
  const candidates = families.flat().filter(({ name, governor, required, fields, primary_key }) => {
    const numbered = fields.find((field) => field.name === primary_key)?.type === "int";
    const alone = required.every((other) => other === name || other === governor);
    return numbered && alone && name === (word?.toLowerCase() ?? name);
  });
  const find = async (element) => {
    const where = allOf(universe.scope(element), oneOf(element.name, [BigInt(id)]));
    return (await rows({ records: element.name, where }, signal)).map((record) => {
      const dataId = universe.dataId(element.name, record);
      const title = recordName(element, dataId);
      const [shape] = footprintsOf(record);
      const question =
        radius && shape
          ? { at: middle(shape), radius, name: title }
          : { of: element.name, keys: stringifyExact(dataId) };
      return { title, tab: "search", question };
    });
  };
  return (await Promise.all(candidates.map(find))).flat();
}

/** Finds a name as it is written or in another common case; failing that, the names that hold it. */
async function byName(survey, text, radius, signal) {
  const [element] = survey.main;
  if (!element) return [];
  const capitalized = text.toLowerCase().replace(/\b\w/g, (letter) => letter.toUpperCase());
  const spellings = [...new Set([text, text.toUpperCase(), text.toLowerCase(), capitalized])];
  // Catalogues differ in what they put between the letters and the digits of a name.
  const words = (spelling) => spelling.match(/\p{L}+|\p{N}+/gu) ?? [];
  const exactly = (column) => oneOf(column, spellings);
  const loosely = (column) =>
    `(${spellings.map((one) => `GLOB(${column}, ${literal(`*${words(one).join("*")}*`)})`).join(" OR ")})`;
  const bare = (name) => words(name.toLowerCase()).join("");
  for (const test of bare(text).length > 1 ? [exactly, loosely] : [exactly]) {
    for (const field of namingFields(element)) {
      const column = `${element.name}.${field}`;
      const where = allOf(survey.universe.scope(element), test(column));
      const query = {
        records: element.name,
        where,
        fields: [field, "region"],
        limit: MOST_SAMPLED,
      };
      const named = d3.groups(await rows(query, signal), (row) => row[field]);
      const same = named.filter(([name]) => bare(name) === bare(text));
      const near = same.length ? same : named.filter(([name]) => bare(name).includes(bare(text)));
      if (near.length) {
        return near.map(([name, records]) => namedPlace(survey, column, name, records, radius));
      }
    }
  }
  return [];
}

/** A name that was used at one place means that position. Any other means its records. */
function namedPlace({ universe, main: [element] }, column, name, records, radius) {
  const shapes = records.flatMap(footprintsOf);
  const spread = shapes.length > 0 && extent(shapes);
  if (spread && spread.radius <= SCATTERED * shapes[0].radius) {
    return { title: name, tab: "search", question: { at: middle(spread), radius, name } };
  }
  const where = allOf(universe.scope(element), oneOf(column, [name]));
  return {
    title: `${name} (its ${noun(element.name)})`,
    tab: "query",
    question: { records: element.name, where },
  };
}

const middle = (shape) => positionText(toPosition(shape.middle).map((value) => rounded(value, 4)));
