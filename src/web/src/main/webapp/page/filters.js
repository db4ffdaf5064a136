// The bar above the map, which filters by band, by date and by layer.
import { byId, fill, html, swatch, toggle } from "./dom.js";
import { recalled, recalledList, refine } from "./state.js";

export class FilterBar {
  #bands = new Map();
  #boxes = new Map();

  constructor(survey) {
    this.survey = survey;
    const { universe, tint } = survey;
    for (const band of tint ? universe.spectrum(tint) : []) {
      const name = String(band);
      const attributes = {
        class: "pill",
        title: `Show or hide ${tint} ${name}. With Shift, show it alone.`,
        "data-band": name,
        click: ({ shiftKey }) => this.#switchBand(name, shiftKey),
      };
      this.#bands.set(name, toggle(true, attributes, swatch(universe.colour(tint, band)), name));
    }
    fill(byId("bands"), [...this.#bands.values()]).hidden = !tint;

    byId("dates").hidden = !survey.clock;
    byId("from").onchange = byId("to").onchange = () => this.#setDates();
    byId("clear-filters").onclick = () => survey.clearFilters();

    const layers = byId("layers");
    fill(
      byId("layer-list"),
      survey.layers.map((layer) => this.#layerBox(layer)),
    );
    layers.hidden = !survey.layers.length;
    layers.onkeydown = ({ key }) => {
      if (key === "Escape") layers.open = false;
    };
    addEventListener(
      "pointerdown",
      ({ target }) => layers.contains(target) || (layers.open = false),
    );
  }

  /** @param apply whether the question heeds bands and dates, which a typed query does not */
  update(apply) {
    const { survey } = this;
    const muted = recalledList("muted");
    this.#bands.forEach((button, name) =>
      button.setAttribute("aria-pressed", !muted.includes(name)),
    );
    this.#boxes.forEach((box, layer) => (box.checked = survey.isShown(layer)));
    for (const key of ["from", "to"]) {
      // Setting the same date again would move the caret of someone who is typing it.
      if (byId(key).value !== recalled(key)) byId(key).value = recalled(key);
    }
    const shown = survey.layers.filter((layer) => survey.isShown(layer)).length;
    byId("layer-count").textContent = `${shown} of ${survey.layers.length}`;
    byId("narrowing").hidden = !apply;
    byId("unfiltered").hidden = apply;
    byId("clear-filters").hidden = !survey.isFiltered();
    byId("date-error").textContent = "";
  }

  #switchBand(name, alone) {
    const muted = new Set(alone ? this.#bands.keys() : recalledList("muted"));
    if (!muted.delete(name)) muted.add(name);
    refine({ muted: [...muted] });
  }

  #setDates() {
    const [from, to] = [byId("from"), byId("to")];
    // A year that is half typed is out of range.
    if (![from, to].every(({ validity }) => validity.valid)) return;
    if (from.value && to.value && from.value > to.value) {
      byId("date-error").textContent =
        "The last date is before the first, so the dates are not changed.";
    } else {
      refine({ from: from.value, to: to.value });
    }
  }

  #layerBox(layer) {
    const box = html("input", {
      type: "checkbox",
      change: () => this.survey.setShown(layer, box.checked),
    });
    this.#boxes.set(layer, box);
    return html("label", {}, box, String(layer.key), html("small", {}, layer.members[0].governor));
  }
}
