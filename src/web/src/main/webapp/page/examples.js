// Makes example queries around one real record, so that they work on whatever is loaded.
import { post, rows } from "./api.js";
import { enclose, rounded, separation, toPosition } from "./sphere.js";
import { allOf, oneOf } from "./universe.js";

/**
 * Samples the first layer that has regions. Returns it with the extent of the sample, and the
 * record and footprint that are nearest its middle.
 */
export async function findSpecimen(layers) {
  for (const layer of layers) {
    const sample = await layer.sample();
    if (sample.length) {
      const extent = enclose(sample.map(({ shape }) => shape.middle));
      return {
        layer,
        extent,
        ...d3.least(sample, ({ shape }) => separation(shape.middle, extent.middle)),
      };
    }
  }
  return null;
}

/** Returns pairs of a title and a query that finds something. */
export async function examples(universe, layers, specimen) {
  const found = [
    ...(specimen ? await onTheSky(universe, layers, specimen) : []),
    ...(await inTime(universe, specimen)),
  ];
  const plain = universe.elements.filter(
    (element) => universe.count(element) && element.has_own_table,
  );
  const lists = plain
    .slice(0, found.length ? 1 : 4)
    .map(({ name }) => [`Every ${name}`, { records: name }]);
  const tried = await Promise.all(found.map(([, query]) => post("query/any", query)));
  return [...found.filter((_, i) => tried[i].any), ...lists];
}

async function onTheSky(universe, layers, { layer, record, shape }) {
  const [coarse, fine] = [layer.members[0], layer.members.at(-1)];
  const scope = (element) => universe.scope(element, layer.chosen);
  const center = toPosition(shape.middle)
    .map((degrees) => rounded(degrees, 4))
    .join(", ");
  const cone = `CIRCLE(${center}, ${Number(Math.max(shape.radius / 2, 0.001).toPrecision(1))})`;
  const keys = Object.entries(universe.dataId(coarse.name, record)).map(([name, key]) =>
    oneOf(name, [key]),
  );
  const found = [
    [
      `${coarse.name} in a cone`,
      {
        records: coarse.name,
        where: allOf(scope(coarse), `${coarse.name}.region OVERLAPS ${cone}`),
      },
    ],
  ];
  if (fine !== coarse)
    found.push([`Parts of one ${coarse.name}`, { records: fine.name, where: allOf(keys) }]);

  const own = (element) => element.required.filter((name) => name !== element.governor);
  const other = layers.find(({ members }) => members !== layer.members)?.members.at(-1);
  if (other) {
    const dimensions = [...new Set([...own(fine), ...own(other)])];
    found.push([
      `Join to ${other.name}`,
      { dimensions, where: allOf(keys, universe.scope(other)) },
    ]);
  }
  const [system, deepest] = Object.entries(universe.registry.skypix).at(-1) ?? [];
  if (system) {
    const level = Math.max(0, Math.min(deepest, Math.round(Math.log2(120 / shape.radius))));
    found.push([
      "Sky pixels",
      { dimensions: [...own(coarse), system + level], where: allOf(keys) },
    ]);
  }
  return found;
}

async function inTime(universe, specimen) {
  const element = universe.families("temporal")[0]?.at(-1);
  if (!element) return [];
  const { name } = element;
  const scope = universe.scope(element, specimen?.layer.chosen);
  const [record] = await rows({
    records: name,
    where: allOf(scope, `${name}.timespan != NULL`),
    limit: 1,
  });
  if (!record?.timespan.begin) return [];
  const start = Date.parse(`${record.timespan.begin.slice(0, 16)}Z`);
  const span = [start, start + 3_600_000].map(
    (time) => `T'${new Date(time).toISOString().slice(0, 16)}/tai'`,
  );
  const where = allOf(scope, `${name}.timespan OVERLAPS (${span.join(", ")})`);
  return [[`One hour of ${name}`, { records: name, where, order_by: ["timespan.begin"] }]];
}
