// Makes example queries around one real record, so that they work on whatever is loaded.
import { get, parameters, rows } from "../api.js";
import { rounded, toPosition } from "../map/sphere.js";
import { allOf, keyed } from "../universe.js";
import { noun } from "../words.js";

/** Returns pairs of a title and the parameters of a query that finds something. */
export async function examples(survey) {
  const { universe, specimen } = survey;
  const found = [
    ...(specimen ? onTheSky(survey, specimen) : []),
    ...(await inTime(universe, specimen)),
  ];
  const plain = universe.elements.filter(
    (element) => universe.count(element) && element.has_own_table,
  );
  const lists = plain
    .slice(0, found.length ? 1 : 4)
    .map(({ name }) => [`Every ${name}`, { records: name }]);
  const tried = await Promise.all(found.map(([, query]) => get(`query/any?${parameters(query)}`)));
  return [...found.filter((_, i) => tried[i].any), ...lists];
}

function onTheSky({ universe, main, families }, { chosen, record, shape }) {
  const [coarse, fine] = [main[0], main.at(-1)];
  const scope = (element) => universe.scope(element, chosen);
  const center = toPosition(shape.middle)
    .map((degrees) => rounded(degrees, 4))
    .join(", ");
  const cone = `CIRCLE(${center}, ${Number(Math.max(shape.radius / 2, 0.001).toPrecision(1))})`;
  const keys = keyed(universe.dataId(coarse.name, record));
  const found = [
    [
      `${noun(coarse.name)} in a cone`,
      {
        records: coarse.name,
        where: allOf(scope(coarse), `${coarse.name}.region OVERLAPS ${cone}`),
      },
    ],
  ];
  if (fine !== coarse)
    found.push([`Parts of one ${coarse.name}`, { records: fine.name, where: allOf(keys) }]);

  const own = (element) => element.required.filter((name) => name !== element.governor);
  const other = families[1]?.at(-1);
  if (other) {
    const dimensions = [...new Set([...own(fine), ...own(other)])].join();
    found.push([
      `Join to ${noun(other.name)}`,
      { dimensions, where: allOf(keys, universe.scope(other)) },
    ]);
  }
  const [system, deepest] = Object.entries(universe.registry.skypix).at(-1) ?? [];
  if (system) {
    const level = Math.max(0, Math.min(deepest, Math.round(Math.log2(120 / shape.radius))));
    found.push([
      "Sky pixels",
      { dimensions: [...own(coarse), system + level].join(), where: allOf(keys) },
    ]);
  }
  return found;
}

async function inTime(universe, specimen) {
  const element = universe.families("temporal")[0]?.at(-1);
  if (!element) return [];
  const { name } = element;
  const scope = universe.scope(element, specimen?.chosen);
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
  return [[`One hour of ${noun(name)}`, { records: name, where, order_by: "timespan.begin" }]];
}
