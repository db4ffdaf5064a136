// The layers of the map, kept in step with its view, and their legend.
import { byId, fill, grouped, html, latest, swatch } from "./dom.js";
import { depthColour, Layer } from "./layer.js";
import { recalled, remember } from "./link.js";

/** How many layers of one family are shown until the user chooses. */
const SHOWN_AT_FIRST = 6;

export class Survey {
  #settling = 0;
  #scale = html("div", { class: "key" });
  #muted = new Set(recalled("muted").split("\n").filter(Boolean));

  constructor(universe, map) {
    Object.assign(this, { universe, map });
    const switched = recalled("switched").split("\n");
    this.layers = universe.families("spatial").flatMap((members) => {
      const { governor } = members[0];
      const choices = governor
        ? universe.values.get(governor).map((key) => ({ [governor]: key }))
        : [{}];
      return choices.map((chosen, index) => {
        const layer = new Layer(universe, members, chosen);
        layer.switched = switched.includes(layer.id);
        layer.shown = index < SHOWN_AT_FIRST !== layer.switched;
        return layer;
      });
    });

    fill(
      byId("legend"),
      html(
        "div",
        {},
        this.layers.map((layer) => this.#toggle(layer)),
      ),
      this.#scale,
    );
    byId("legend").hidden = !this.layers.length;
    map.painters.push((camera) => this.#draw(camera));
    map.addEventListener("move", () => this.#refresh());
  }

  /** Fetches what is in view, once the view has stopped changing. */
  #refresh() {
    byId("map").setAttribute("aria-busy", "true");
    clearTimeout(this.#settling);
    this.#settling = setTimeout(this.#load, 180);
  }

  #shown() {
    return this.layers.filter((layer) => layer.shown);
  }

  #deepest() {
    return d3.max(
      this.#shown()
        .filter((layer) => layer.tint)
        .flatMap((layer) => layer.depth),
      (cell) => cell.count,
    );
  }

  #load = latest(async (signal) => {
    const camera = this.map.camera();
    try {
      // Two at a time leaves the browser connections for what the user asks meanwhile.
      const waiting = this.#shown();
      const work = async () => {
        while (waiting.length) {
          await waiting.shift().load(camera, signal);
          this.map.redraw();
          this.#describe();
        }
      };
      await Promise.all([work(), work()]);
    } finally {
      if (!signal.aborted) {
        this.#describe();
        byId("map").setAttribute("aria-busy", "false");
      }
    }
  });

  #draw(camera) {
    const deepest = this.#deepest();
    const opaque = (layer) => Boolean(layer.tint && layer.depth.length);
    for (const layer of this.#shown().sort((a, b) => opaque(b) - opaque(a))) {
      camera.context.save();
      layer.draw(camera, deepest, this.#muted);
      camera.context.restore();
    }
  }

  #toggle(layer) {
    const box = html("input", {
      type: "checkbox",
      change: () => {
        layer.shown = box.checked;
        layer.switched = !layer.switched;
        remember({
          switched: this.layers
            .filter((l) => l.switched)
            .map((l) => l.id)
            .join("\n"),
        });
        this.map.redraw();
        this.#refresh();
      },
    });
    box.checked = layer.shown;
    return html(
      "label",
      { title: layer.members.map((member) => member.name).join(", ") },
      box,
      layer.name,
    );
  }

  #colourToggle(tint, key) {
    const value = String(key);
    const click = () => {
      if (!this.#muted.delete(value)) this.#muted.add(value);
      button.setAttribute("aria-pressed", !this.#muted.has(value));
      remember({ muted: [...this.#muted].join("\n") });
      this.map.redraw();
    };
    const attributes = {
      "aria-pressed": !this.#muted.has(value),
      title: `Show or hide ${tint} ${value}`,
      click,
    };
    const button = html("button", attributes, swatch(this.universe.colour(tint, key)), value);
    return button;
  }

  #describe() {
    const levels = this.#shown()
      .flatMap((layer) => layer.levels)
      .filter((level) => level.shapes.length);
    const totals = d3.rollups(
      levels,
      (same) => d3.sum(same, (l) => l.shapes.length),
      (l) => l.element.name,
    );
    const tints = new Set(levels.map((level) => this.universe.tint(level.element)).filter(Boolean));
    const colours = [...tints].flatMap((tint) =>
      this.universe
        .spectrum(tint)
        .slice(0, 16)
        .map((value) => this.#colourToggle(tint, value)),
    );
    const deepest = this.#deepest();
    const ramp = swatch(`linear-gradient(90deg, ${d3.quantize(depthColour, 8)})`);
    ramp.classList.add("ramp");
    fill(
      this.#scale,
      colours.length > 0 && html("p", {}, colours),
      deepest && html("p", { id: "depth" }, "depth 1", ramp, grouped(deepest)),
      html(
        "p",
        { id: "drawn", class: "muted" },
        totals.map(([name, n]) => `${grouped(n)} ${name}`).join(" · "),
      ),
    );
  }
}
