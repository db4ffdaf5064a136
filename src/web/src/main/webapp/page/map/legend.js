// The words on the map: its legend, the coordinates, and the tip beside the pointer.
import { byId, fill, html, swatch } from "../dom.js";
import { grouped, noun } from "../words.js";
import { BRIGHT } from "./depth.js";
import { COVERED, UNCOVERED } from "./marks.js";
import { angleText, sexagesimal } from "./sphere.js";

/**
 * @param depth what the shades count, and how far they go; or false if nothing is shaded
 * @param isAnswer whether they are the answer's, with the survey in grey behind
 * @param outlined the names of the tiles that are drawn
 */
export function showLegend({ depth, isAnswer, outlined, points }) {
  const notes = [
    isAnswer && "Grey: the rest of the survey",
    outlined.length > 0 && `Lines: ${outlined.join(" and ")}`,
  ].filter(Boolean);
  fill(
    byId("legend"),
    depth && scale(depth),
    points.some((point) => point.uncovered) &&
      html("p", {}, swatch(COVERED), "covered", swatch(UNCOVERED), "not covered"),
    notes.length > 0 && html("p", { id: "drawn", class: "muted" }, notes.join(" · ")),
  );
}

function scale({ unit, least, middle, most, inCells }) {
  const half = (from) => {
    const ramp = swatch(`linear-gradient(90deg, ${d3.quantize((t) => BRIGHT(from + t / 2), 5)})`);
    ramp.classList.add("ramp");
    return ramp;
  };
  const shades = [
    most === least && swatch(BRIGHT(0)),
    html("span", {}, grouped(least)),
    most >= middle && [half(0), html("span", {}, grouped(middle))],
    most > middle && [half(0.5), html("span", {}, grouped(most))],
  ];
  return html(
    "p",
    { id: "depth" },
    shades,
    `${noun(unit, most)} ${inCells ? "touching a cell" : "deep"}`,
  );
}

export function showReadout(position, field) {
  byId("readout").textContent = `${sexagesimal(position)} · field ${angleText(field)}`;
}

/** Shows some lines beside a pixel of the map, on whichever side has room; with none, hides them. */
export function showTip(pixel, lines = []) {
  const tip = fill(
    byId("tip"),
    lines.map((line) => line && html("p", {}, line)),
  );
  if (!pixel) return;
  const [x, y] = pixel;
  const { clientWidth, clientHeight } = byId("map");
  const left = x + tip.offsetWidth + 20 > clientWidth ? x - tip.offsetWidth - 14 : x + 14;
  const top = y + tip.offsetHeight + 20 > clientHeight ? y - tip.offsetHeight - 14 : y + 14;
  tip.style.translate = `${Math.max(0, left)}px ${top}px`;
}
