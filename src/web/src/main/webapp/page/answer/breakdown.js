// Breaks a query's rows down by band and over time, for the side panel.
import { count, rows } from "../api.js";
import { allOf, oneOf } from "../universe.js";
import { bandBars, timeline } from "./plots.js";

/** The most rows that are fetched to be plotted. Of more, the server only counts each band's. */
const MOST_PLOTTED = 20_000;

/**
 * Returns a plot of a query's rows over time if they have times, else of their bands, else nothing.
 *
 * @param group the names of the elements that the rows have
 * @param total how many rows there are
 * @param card opens the record of a mark that is clicked
 */
export async function breakdown({ universe, query, group, total, card }, signal) {
  const tint = universe.tint(group);
  const clock = total <= MOST_PLOTTED && universe.clock(group);
  if (!total || !(tint || clock)) return null;
  const { records, dimensions, where, positions } = query;
  const plain = { records, dimensions, where, positions };
  if (total > MOST_PLOTTED) {
    const counts = new Map();
    // One at a time, so that a long query leaves the server and the browser room for the map.
    for (const band of universe.spectrum(tint)) {
      const ofBand = allOf(where && `(${where})`, oneOf(tint, [band]));
      counts.set(band, await count({ ...plain, where: ofBand }, signal));
    }
    return bandBars(universe, tint, counts);
  }
  const span = clock && (clock.name === records ? "timespan" : `${clock.name}.timespan`);
  const fields = [...new Set([tint, span, ...(clock ? clock.required : [])].filter(Boolean))];
  const found = await rows({ ...plain, fields }, signal);
  const events = found.map((row) => ({
    band: row[tint],
    begin: row[span]?.begin,
    keys: clock && Object.fromEntries(clock.required.map((name) => [name, row[name]])),
  }));
  if (events.some(({ begin }) => begin)) {
    return timeline(universe, tint, events, clock, ({ keys }) => card.open(clock.name, keys));
  }
  const counts = d3.rollup(
    events,
    (same) => same.length,
    ({ band }) => band,
  );
  return tint && bandBars(universe, tint, counts);
}
