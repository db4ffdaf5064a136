// The side panel's plots. Each has a lane for each band, with its count at the end.
import { html, svg } from "../dom.js";
import { counted, grouped, recordName } from "../words.js";

const WIDTH = 360;
const LANE = 22;
const AXIS = 22;
/** The room for a lane's count, and for each letter of its name. */
const [COUNT_ROOM, LETTER] = [52, 7];
const LONGEST_NAME = 12;
/** Events nearer than this, in pixels, share a mark. */
const MARK_SPACING = 3;
const HOUR = 3_600_000;

/** @param counts a count for each band */
export function bandBars(universe, tint, counts) {
  const bands = universe.spectrum(tint).filter((band) => counts.get(band));
  const left = margin(bands);
  const length = d3.scaleLinear([0, d3.max(counts.values())], [0, WIDTH - left - COUNT_ROOM]);
  const lanes = bands.map((band, index) => {
    const size = {
      x: left,
      y: -5,
      width: Math.max(1, length(counts.get(band))),
      height: 10,
      rx: 2,
    };
    return lane(band, index, counts.get(band), universe.colour(tint, band), svg("rect", size));
  });
  return figure(`By ${tint}`, lanes.length * LANE, lanes);
}

/**
 * Plots when each band was observed. A mark is larger if it stands for several events.
 *
 * @param events each has a `band`, the `begin` of its timespan if that is known, and its `keys`
 * @param element what the events are records of
 * @param choose is given the first event of a mark that is clicked
 */
export function timeline(universe, tint, events, element, choose) {
  const timeOf = ({ begin }) => Date.parse(`${begin.slice(0, 23)}Z`);
  const byBand = d3.group(events, ({ band }) => band);
  const bands = tint ? universe.spectrum(tint).filter((band) => byBand.has(band)) : [undefined];
  const dated = d3.sort(
    events.filter(({ begin }) => begin),
    ({ begin }) => begin,
  );
  const [first, last] = [dated[0], dated.at(-1)].map(timeOf);
  const padding = Math.max(HOUR / 2, (last - first) / 20);
  const [left, right] = [margin(bands), WIDTH - COUNT_ROOM];
  const x = d3.scaleUtc([first - padding, last + padding], [left, right]);

  const mark = ([place, together]) => {
    const [event] = together;
    const more = together.length > 1 ? `, and ${grouped(together.length - 1)} more` : "";
    const title = `${recordName(element, event.keys)} at ${event.begin.slice(0, 19)} TAI${more}`;
    const r = Math.min(9, 3.5 * together.length ** 0.25);
    return svg(
      "circle",
      { cx: place * MARK_SPACING, r, click: () => choose(event) },
      svg("title", {}, title),
    );
  };
  const lanes = bands.map((band, index) => {
    const own = dated.filter((event) => event.band === band);
    const marks = d3.groups(own, (event) => Math.round(x(timeOf(event)) / MARK_SPACING)).map(mark);
    const nodes = [svg("line", { x1: left, x2: right }), marks];
    return lane(band, index, byBand.get(band).length, universe.colour(tint, band), nodes);
  });

  const bottom = lanes.length * LANE;
  const days = (last - first) / (24 * HOUR);
  const format = d3.utcFormat(
    days > 1500
      ? "%Y"
      : days > 120
        ? "%b %Y"
        : days > 3
          ? "%-d %b"
          : days > 1
            ? "%-d %b %Hh"
            : "%H:%M",
  );
  const ticks = x
    .ticks(days > 3 && days <= 120 ? 4 : 3)
    .map((time) => [
      svg("line", { x1: x(time), x2: x(time), y1: 0, y2: bottom + 4 }),
      svg("text", { x: x(time), y: bottom + 16, class: "tick" }, format(time)),
    ]);
  const dates = [...new Set([dated[0], dated.at(-1)].map(({ begin }) => begin.slice(0, 10)))];
  const undated = events.length - dated.length;
  const title = `${tint ? `By ${tint}, over` : "Over"} time`;
  const remark = dates.join(" to ") + (undated ? `; ${counted(undated, "row")} with no time` : "");
  return figure(title, bottom + AXIS, [ticks, lanes], remark);
}

function margin(bands) {
  return (
    12 + LETTER * Math.min(LONGEST_NAME, d3.max(bands, (band) => String(band ?? "").length) ?? 0)
  );
}

function lane(band, index, count, colour, nodes) {
  const name = String(band ?? "");
  return svg(
    "g",
    { "data-band": name, fill: colour, transform: `translate(0 ${(index + 0.5) * LANE})` },
    svg(
      "text",
      { y: 4 },
      name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name,
    ),
    nodes,
    svg("text", { x: WIDTH, y: 4, class: "count" }, grouped(count)),
  );
}

function figure(title, height, nodes, remark) {
  return html(
    "figure",
    { class: "plot" },
    html("figcaption", {}, html("h3", {}, title), remark && html("small", {}, remark)),
    svg("svg", { viewBox: `0 0 ${WIDTH} ${height}` }, nodes),
  );
}
